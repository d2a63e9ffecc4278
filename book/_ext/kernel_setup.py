"""Run in each kernel of the build, so that one execution gives a figure twice.

The site shows SVG. The reader's notebooks store PNG, since JupyterLab shows no SVG in
a notebook that it does not yet trust.
"""


def _add_png_to_figures() -> None:
    # Imported here, so that no notebook comes to lean on a name from this file.
    import base64
    import struct
    from typing import Any

    from IPython.core.interactiveshell import InteractiveShell
    from IPython.core.pylabtools import print_figure

    sharpness = 1.5  # pixels stored for each one shown

    def png(figure: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        image = print_figure(figure, "png", dpi=sharpness * figure.dpi)
        if image is None:  # an empty figure
            return {}, {}
        [width] = struct.unpack(">I", image[16:20])
        return (
            {"image/png": base64.b64encode(image).decode()},
            {"image/png": {"width": round(width / sharpness)}},
        )

    shell: Any = InteractiveShell.instance()
    formatter = shell.display_formatter.mimebundle_formatter
    formatter.for_type_by_name("matplotlib.figure", "Figure", png)


_add_png_to_figures()
del _add_png_to_figures
