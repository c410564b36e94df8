"""wakeline demo: the app on the simulated samples."""

from tui.cli.options import AsciiOnly, ThemeName


def demo(theme: ThemeName = None, ascii_only: AsciiOnly = False) -> None:
    """Try the app on simulated ships."""
    from tui.launch import open_samples  # loads Textual

    open_samples(theme, ascii_only)
