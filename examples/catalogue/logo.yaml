# The watermark. Draw it with: renderfarm submit --scene examples/catalogue/logo.yaml -o out
version: 1
canvas: 840x200
define:
  - &mark
    type: group
    layers:
      - {type: oval, x: 30, y: 30, width: 140, height: 140, stroke: white, stroke-width: 10}
      - {type: polygon, points: [[52, 130], [86, 76], [105, 106], [119, 90], [148, 130]], fill: white}
      - {type: oval, x: 112, y: 58, width: 20, height: 20, fill: white}
      - {type: text, text: renderfarm, x: 200, y: 30, height: 140, valign: middle, font: sans-bold, size: 96, fill: white}
layers:
  - {<<: *mark, y: 4, opacity: 0.5, filters: [brightness=0, blur=7]}
  - *mark
