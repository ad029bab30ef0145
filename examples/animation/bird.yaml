# One beat of a bird's wings, which flight.yaml plays from a sprite sheet. Draw the sheet with:
#   renderfarm submit --scene examples/animation/bird.yaml -o out/bird --sprite-sheet examples/animation/bird.png --columns 4
version: 1
canvas: 160x160
frames: 12
define:
  - &wing
    type: polygon
    smooth: yes
    x: 84
    y: 82
    points: [[16, 0], [16, 0], [19, -28], [-2, -54], [-36, -70], [-36, -70], [-16, -36], [-18, 0], [-18, 0]]
    scale-y: {1: 1, 7: -0.85, ease: in-out, loop: mirror}
layers:
  - {<<: *wing, x: 92, skew: 22, scale: 0.85, fill: "#c9a0b4"}
  - {type: polygon, points: [[134, 72], [154, 80], [133, 82]], fill: "#ffab40"}
  - type: polygon
    smooth: yes
    fill: {colours: [white, "#f0c8c4"]}
    points: [[138, 76], [126, 67], [108, 74], [76, 75], [44, 80], [14, 72], [14, 72], [28, 86], [28, 86], [16, 98], [16, 98],
             [50, 92], [90, 99], [122, 88]]
  - {type: oval, x: 125, y: 73, width: 4, height: 4, fill: "#2a2050"}
  - {<<: *wing, fill: {colours: ["#3a2c60", white, white], stops: [0.12, 0.3, 1]}}
