# A ten-second loop: a still background, a flock from a sprite sheet, two balloons and a title.
version: 1
canvas: 720x405
frames: 240
fps: 24
define:
  - &bird
    type: image
    file: bird.png
    sheet: [4, 3]
    anchor: centre
    x: {1: -120, 241: 840, loop: repeat}
    rotate: {1: -5, 41: 5, ease: in-out, loop: mirror}
  - &envelope
    type: polygon
    smooth: yes
    points: [[0, -100], [62, -82], [99, -20], [84, 48], [22, 130], [22, 130], [-22, 130], [-22, 130], [-84, 48], [-99, -20], [-62, -82]]
  - &balloon
    type: group
    rotate: {1: -3, 61: 3, ease: in-out, loop: mirror}
    layers:
      - {type: polyline, stroke: "#2a2050", stroke-width: 2, points: [[-20, 128], [-11, 160], [11, 160], [20, 128]]}
      - {type: rectangle, x: -13, y: 157, width: 26, height: 20, radius: 4, fill: "#2a2050"}
      - {<<: *envelope, fill: "#1fa6a8"}
      - {<<: *envelope, scale-x: 0.76, fill: "#fff1d6"}
      - {<<: *envelope, scale-x: 0.48, fill: "#1fa6a8"}
      - {<<: *envelope, scale-x: 0.17, fill: "#fff1d6"}
      - {<<: *envelope, fill: {gradient: radial, colours: ["#ffe0a050", transparent, "#30104890"], centre: [0.7, 0.45], radius: 0.75}}
      - {type: oval, y: 146, anchor: south, width: 9, height: {1: 10, 4: 20, loop: mirror}, fill: "#ffd35c"}
layers:
  - {type: image, file: ../photos/mountains.jpg, width: 720, height: 405, fit: cover}

  - {<<: *balloon, x: 606, y: {1: 128, 121: 104, ease: in-out, loop: mirror}, scale: 0.2, delay: 50, opacity: 0.9}
  - {<<: *balloon, x: 170, y: {1: 150, 121: 108, ease: in-out, loop: mirror}, scale: 0.56}

  # One bird five times. Each is early by a number of frames, which sets its place and its wingbeat.
  - {<<: *bird, delay: -87, width: 44, y: {1: 72, 61: 86, ease: in-out, loop: mirror}}
  - {<<: *bird, delay: -100, width: 56, y: {1: 104, 61: 120, ease: in-out, loop: mirror}}
  - {<<: *bird, delay: -74, width: 70, y: {1: 246, 61: 226, ease: in-out, loop: mirror}}
  - {<<: *bird, delay: -95, width: 84, y: {1: 212, 61: 192, ease: in-out, loop: mirror}}
  - {<<: *bird, delay: -120, width: 104, y: {1: 150, 61: 176, ease: in-out, loop: mirror}}

  - {type: text, text: EVENING FLIGHT, x: 360, y: 338, anchor: centre, font: sans-bold, size: 26, spacing: 0.22, fill: white}
  - {type: line, from: [270, 364], to: [450, 364], stroke: "#ffffff40", stroke-width: 3, cap: round}
  - {type: line, from: [270, 364], to: [{1: 270, 240: 450}, 364], stroke: "#ffd9a0", stroke-width: 3, cap: round}
  - {type: text, text: "frame {frame} of 240", x: 360, y: 382, anchor: centre, font: mono, size: 12, fill: "#ffffffb0"}
