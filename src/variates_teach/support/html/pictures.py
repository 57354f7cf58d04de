"""Preparing untrusted pictures for a web page: validated, turned upright and made smaller."""

import base64
import io
import math
import re
import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING
from xml.parsers import expat

from variates_teach.support.files import MB

if TYPE_CHECKING:
    from PIL.Image import Image

SVG = "image/svg+xml"
LARGEST_FILE_MB = 40
LARGEST_SVG_MB = 5
# A JPEG can be decoded at a fraction of its size, so it may be larger.
MOST_MEGAPIXELS = {"JPEG": 120, "PNG": 50, "GIF": 50, "WEBP": 50, "BMP": 50}
SHOWN_PIXELS = 3_000_000
SHOWN_BYTES = MB
# For all the pictures of one notebook or page.
MOST_PICTURES = 200
MOST_DECODED_PIXELS = 400_000_000
MOST_SHOWN_MB = 25

_ORIENTATION = 0x0112
_OTHER_KINDS = {
    rb"%PDF-": "a PDF",
    rb"....ftyp(hei|hev|mif|msf)": "a HEIC picture",
    rb"....ftypavi": "an AVIF picture",
    rb"II\*\0|MM\0\*": "a TIFF picture",
    rb"PK\x03\x04": "an Office file or an archive",
}

# This module has its own size limits, with clearer messages than Pillow's warning.
warnings.filterwarnings("ignore", r"Image size \(\d+ pixels\) exceeds limit")


class NotShown(Exception):
    """A picture cannot be shown. The message follows its name, as in "is damaged"."""


@dataclass(frozen=True)
class Picture:
    kind: str
    data: bytes

    @property
    def stored(self) -> str:
        """The picture as a notebook stores it: SVG as text, and any other kind in base64."""
        return self.data.decode() if self.kind == SVG else base64.b64encode(self.data).decode()

    @property
    def address(self) -> str:
        return f"data:{self.kind};base64,{base64.b64encode(self.data).decode()}"


def stored_bytes(stored: object) -> bytes:
    """Decode an attachment or a picture output. Raises `NotShown` if it is malformed."""
    if isinstance(stored, list) and all(isinstance(line, str) for line in stored):
        stored = "".join(stored)
    if not isinstance(stored, str):
        raise NotShown("is damaged")
    if "<" in stored[:100]:
        return stored.encode(errors="replace")
    try:
        return base64.b64decode(stored + "==")
    except ValueError:
        raise NotShown("is damaged") from None


def refuse_large_file(size: int) -> None:
    if size > LARGEST_FILE_MB * MB:
        raise NotShown(f"is over the limit of {LARGEST_FILE_MB} MB for a picture")


class PictureFitter:
    """Prepares the pictures of one notebook, within limits on their number, pixels and bytes."""

    def __init__(self) -> None:
        self._pictures = self._pixels = self._bytes = 0

    def fit(self, data: bytes) -> Picture:
        """`data` as a picture for a page, or raise `NotShown`. Its content decides its type."""
        self._pictures += 1
        if self._pictures > MOST_PICTURES:
            raise NotShown(f"is past the limit of {MOST_PICTURES} pictures for a notebook")
        refuse_large_file(len(data))
        for signature, kind in _OTHER_KINDS.items():
            if re.match(signature, data, re.DOTALL):
                raise NotShown(f"is {kind}")
        is_text = data[:100].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<")
        picture = _drawing(data) if is_text else self._bitmap(data)
        self.count(picture)
        return picture

    def count(self, picture: Picture) -> None:
        """Add `picture` to the total size. Call this for every repeat of it on the page."""
        if self._bytes + len(picture.data) > MOST_SHOWN_MB * MB:
            raise NotShown(f"is past the limit of {MOST_SHOWN_MB} MB for a notebook's pictures")
        self._bytes += len(picture.data)

    def _bitmap(self, data: bytes) -> Picture:
        from PIL import Image, ImageOps, UnidentifiedImageError

        try:
            image = Image.open(io.BytesIO(data), formats=list(MOST_MEGAPIXELS))
            # Many phones write MPO, which is a JPEG with more pictures after it.
            kind = "JPEG" if image.format == "MPO" else str(image.format)
            pixels = image.width * image.height
            if pixels > MOST_MEGAPIXELS[kind] * 10**6:
                raise NotShown(f"is over the limit of {MOST_MEGAPIXELS[kind]} megapixels")
            scale = min(1, math.sqrt(SHOWN_PIXELS / pixels))
            size = (math.ceil(image.width * scale), math.ceil(image.height * scale))
            image.draft("RGB", size)
            self._pixels += image.width * image.height
            if self._pixels > MOST_DECODED_PIXELS:
                raise NotShown("is past the limit on the pixels of a notebook's pictures")
            image.load()
            is_upright = image.getexif().get(_ORIENTATION, 1) == 1
            if scale == 1 and len(data) <= SHOWN_BYTES and is_upright:
                return Picture(f"image/{kind.lower()}", data)
            smaller = _on_white(image)
            smaller.thumbnail(size)
            return _encoded(ImageOps.exif_transpose(smaller), is_photo=kind == "JPEG")
        except NotShown:
            raise
        except Image.DecompressionBombError:
            raise NotShown(f"is over the limit of {MOST_MEGAPIXELS['JPEG']} megapixels") from None
        except UnidentifiedImageError:
            raise NotShown("is not a PNG, JPEG, GIF, WebP, BMP or SVG picture") from None
        except Exception:
            # Pillow's decoders raise errors of many kinds.
            raise NotShown("is damaged") from None


def _on_white(image: "Image") -> "Image":
    """`image` in RGB on a white background.

    Tablets save handwriting as black on transparent, which would otherwise become all black.
    """
    from PIL import Image

    if image.mode.startswith("I;16"):
        image = image.point(lambda level: level / 256)
    if not image.has_transparency_data:
        return image.convert("RGB")
    flat, ink = Image.new("RGB", image.size, "white"), image.convert("RGBA")
    flat.paste(ink, mask=ink)
    flat.getexif()[_ORIENTATION] = image.getexif().get(_ORIENTATION, 1)
    return flat


def _encoded(image: "Image", *, is_photo: bool) -> Picture:
    if not is_photo:
        image.save(lossless := io.BytesIO(), "PNG", compress_level=3)
        if lossless.tell() <= SHOWN_BYTES:
            return Picture("image/png", lossless.getvalue())
    image.save(lossy := io.BytesIO(), "JPEG", quality=80)
    return Picture("image/jpeg", lossy.getvalue())


def _drawing(data: bytes) -> Picture:
    """Validate an SVG. It is only shown in an <img>, where it cannot run or fetch anything."""
    if len(data) > LARGEST_SVG_MB * MB:
        raise NotShown(f"is over the limit of {LARGEST_SVG_MB} MB for an SVG picture")
    text = data.decode("utf-8-sig", errors="replace").strip()
    root = re.search(r"<(\w+:)?svg\b[^<>]*", text)
    if root is None:
        raise NotShown("is not a picture")
    # Jupyter shows an SVG that names no namespace. A browser does not.
    if "xmlns=" not in root[0] and not root[1]:
        text = text.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1)
    try:
        expat.ParserCreate().Parse(text, True)
    except expat.ExpatError:
        raise NotShown("is damaged") from None
    return Picture(SVG, text.encode())
