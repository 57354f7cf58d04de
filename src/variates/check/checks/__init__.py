"""The public checks, with one module for each family. `variates.check` exports them."""
