# A social card for each row of trips.csv.
version: 1
canvas: 1200x630
background: "#0e1226"
layers:
  - {type: image, file: "../photos/{photo}.jpg", x: 255, width: 945, height: 630, fit: cover}
  - type: rectangle
    width: 900
    height: 630
    fill: {colours: ["#0e1226", "#0e1226d8", "#0e122650", transparent], stops: [0.3, 0.5, 0.76, 1], angle: 90}

  - {type: rectangle, x: 72, y: 84, width: 44, height: 6, radius: 3, fill: "{accent}"}
  - {type: text, text: "{region}", x: 134, y: 87, anchor: west, font: condensed-bold, size: 26, spacing: 0.08, fill: "{accent}"}
  - type: text
    text: "{title}"
    x: 72
    y: 140
    width: 560
    height: 200
    valign: bottom
    font: serif-bold
    size: 84
    line-height: 1.1
    shrink: yes
    fill: white
  - {type: text, text: "{summary}", x: 72, y: 362, width: 480, height: 90, size: 28, line-height: 1.4, shrink: yes, fill: "#d5d9ec"}

  - {type: rectangle, x: 72, y: 492, width: 240, height: 66, radius: 33, fill: "{accent}"}
  - {type: text, text: "{price}", x: 92, y: 505, width: 200, height: 40, align: centre, valign: middle, font: sans-bold, size: 32, shrink: yes, fill: "#0e1226"}
  - {type: text, text: "{nights} nights", x: 340, y: 525, anchor: west, size: 28, fill: white}
