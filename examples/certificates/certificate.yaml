# A certificate on A4. The school and its pupils are invented.
version: 1
dpi: 200
canvas: A4 landscape
background: "#fffdf6"
define:
  - &line {type: text, font: serif, x: 30mm, width: 237mm, align: centre, fill: "#22304f"}
layers:
  - {type: rectangle, x: 12mm, y: 12mm, width: 273mm, height: 186mm, stroke: "#22304f", stroke-width: 1mm}
  - {type: rectangle, x: 15mm, y: 15mm, width: 267mm, height: 180mm, stroke: "#b8923a", stroke-width: 0.3mm}
  - {<<: *line, text: LANTERN BAY SCHOOL OF CRAFTS, y: 42mm, size: 16pt, spacing: 0.2, fill: "#b8923a"}
  - {<<: *line, text: "{name}", font: serif-bold, y: 76mm, height: 26mm, size: 48pt, shrink: yes, valign: middle}
  - {<<: *line, text: "has completed {course}\n{distinction}\n{date}", y: 116mm, size: 20pt, line-height: 1.7, drop-empty-lines: yes}
