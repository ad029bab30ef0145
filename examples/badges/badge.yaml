# A name badge of 90 x 55 mm. The event and its guests are invented.
# The fonts are installed families; on Debian and Ubuntu:
#   apt install fonts-noto-core fonts-noto-cjk fonts-noto-color-emoji
version: 1
dpi: 300
canvas: 90x55mm
background: white
define:
  - &words
    type: text
    font:
      - Noto Sans
      - Noto Sans Arabic
      - Noto Sans Hebrew
      - Noto Sans Devanagari
      - Noto Sans Tamil
      - Noto Sans Thai
      - Noto Sans CJK JP
      - Noto Color Emoji
    language: "{language}"
    x: 6mm
    fill: "#1d2233"
    valign: middle
    shrink: yes
layers:
  - {type: rectangle, width: 91mm, height: 11mm, fill: "{colour}"}
  - {<<: *words, text: Lantern Bay Forum, width: 50mm, height: 11mm, size: 11pt, weight: bold, fill: white}
  - {<<: *words, text: "{role}", x: 56mm, width: 28mm, height: 11mm, size: 9pt, align: right, fill: white}
  - {<<: *words, text: "{name}", y: 14.5mm, width: 78mm, height: 15mm, size: 25pt, weight: bold}
  - {<<: *words, text: "{also}", y: 32.5mm, width: 55mm, height: 6mm, size: 11pt, fill: "{colour}"}
  - {<<: *words, text: "{talk to me about}", y: 40mm, width: 55mm, height: 10mm, size: 9pt, line-height: 1.4, valign: top}
  - {type: qr, text: "https://example.org/guest/{ticket}", anchor: southeast, x: 86.5mm, y: 52.5mm, width: 22mm}
