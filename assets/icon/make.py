#!/usr/bin/env python3
"""Makes the icons for Windows and macOS from icon.svg. It needs CairoSVG and Pillow."""

import io
from pathlib import Path

import cairosvg
from PIL import Image

here = Path(__file__).parent
icon = Image.open(io.BytesIO(cairosvg.svg2png(url=str(here / "icon.svg"), output_width=1024)))
icon.save(here / "icon.ico", sizes=[(side, side) for side in (16, 32, 48, 256)])
icon.save(here / "icon.icns")
