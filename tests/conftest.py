from hypothesis import HealthCheck, settings

from variates_teach.support.startup import skip_slow_optional_import

skip_slow_optional_import()

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
