"""The multi-input, single-output (MISO) model of speed loss of Cho and Lee (2024). See docs/miso.md."""
