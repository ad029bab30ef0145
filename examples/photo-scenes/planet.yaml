version: 1
canvas: 2400x1600
background: {colours: ["#070620", "#161040", "#0a1430"], angle: 130}
layers:
  - {type: oval, anchor: centre, x: 500, y: 400, width: 2200, height: 1300, rotate: -25, blend: screen,
     fill: {gradient: radial, colours: ["#8a30a070", "#40208030", "transparent"]}}
  - {type: oval, anchor: centre, x: 2100, y: 1350, width: 1900, height: 1100, rotate: -20, blend: screen,
     fill: {gradient: radial, colours: ["#1880b070", "transparent"]}}
  # Stars are the dots of dashed lines.
  - {type: polyline, stroke: white, stroke-width: 2.5, cap: round, dash: [0, 113], opacity: 0.55, smooth: yes,
     points: [[2531, 1540], [-179, 1128], [2599, 396], [240, 335], [2332, 735], [-22, 792], [2548, 1329], [-197, 375],
      [2630, 427], [-44, 1443], [2458, 182], [-116, 1587], [2610, 992], [-59, 1057], [2478, 1106], [-1, 1040],
      [2207, 930], [-172, 103], [2186, 782], [-147, 1514], [2362, 1166], [183, 457]]}
  - {type: polyline, stroke: white, stroke-width: 4, cap: round, dash: [0, 311], opacity: 0.8, smooth: yes,
     points: [[2469, 1405], [-175, 1223], [2593, 1104], [97, 1520], [2235, 806], [-145, 240], [2386, 816], [-206, 1445],
      [2396, 1122], [-134, 390], [2634, 549], [-112, 677]]}
  - {type: polyline, stroke: white, stroke-width: 7, cap: round, dash: [0, 733], opacity: 1, smooth: yes,
     points: [[2459, 1335], [188, 280], [2450, 266], [78, 1560], [2543, 1226], [-96, 21], [2273, 547], [-158, 697]]}
  - type: group
    x: 1380
    y: 760
    rotate: -17
    scale-y: 0.26
    layers:
      - {type: arc, anchor: centre, width: 1180, height: 1180, start: 270, sweep: 180, stroke: "#a8806c70", stroke-width: 70}
      - {type: arc, anchor: centre, width: 1380, height: 1380, start: 270, sweep: 180, stroke: "#f0cfa0e0", stroke-width: 120}
      - {type: arc, anchor: centre, width: 1560, height: 1560, start: 270, sweep: 180, stroke: "#ffe9c4e8", stroke-width: 52}
      - {type: arc, anchor: centre, width: 1720, height: 1720, start: 270, sweep: 180, stroke: "#d0a488c0", stroke-width: 76}
      - {type: arc, anchor: centre, width: 1850, height: 1850, start: 270, sweep: 180, stroke: "#f0d8c070", stroke-width: 14}
  - {type: oval, anchor: centre, x: 1380, y: 760, width: 1080, height: 1080, blend: screen,
     fill: {gradient: radial, colours: ["#ffb07030", "#ffb0700c", "transparent"], stops: [0.82, 0.9, 1]}}
  - {type: oval, anchor: centre, x: 1380, y: 760, width: 900, height: 900,
     fill: {colours: ["#b9805c", "#e8bc88", "#c98c60", "#f8dcae", "#eec08c", "#d08858", "#f6d6a4", "#dca070", "#f0cc9c", "#a87058"], angle: 163}}
  - {type: oval, anchor: centre, x: 1380, y: 760, width: 903, height: 903,
     fill: {gradient: radial, colours: ["#fff4d840", "#10082800", "#0c0828f0"], stops: [0, 0.45, 1], centre: [0.3, 0.3], radius: 0.72}}
  - type: group
    x: 1380
    y: 760
    rotate: -17
    scale-y: 0.26
    layers:
      - {type: arc, anchor: centre, width: 1180, height: 1180, start: 90, sweep: 180, stroke: "#a8806c70", stroke-width: 70}
      - {type: arc, anchor: centre, width: 1380, height: 1380, start: 90, sweep: 180, stroke: "#f0cfa0e0", stroke-width: 120}
      - {type: arc, anchor: centre, width: 1560, height: 1560, start: 90, sweep: 180, stroke: "#ffe9c4e8", stroke-width: 52}
      - {type: arc, anchor: centre, width: 1720, height: 1720, start: 90, sweep: 180, stroke: "#d0a488c0", stroke-width: 76}
      - {type: arc, anchor: centre, width: 1850, height: 1850, start: 90, sweep: 180, stroke: "#f0d8c070", stroke-width: 14}
  - {type: oval, anchor: centre, x: 430, y: 1180, width: 230, height: 230,
     fill: {gradient: radial, colours: ["#e4f2ff", "#7c9cc8", "#101838"], stops: [0, 0.5, 1], centre: [0.3, 0.3], radius: 0.75}}
  - {type: oval, anchor: centre, x: 2130, y: 260, width: 90, height: 90,
     fill: {gradient: radial, colours: ["#ffd8c8", "#c06868", "#201030"], stops: [0, 0.5, 1], centre: [0.3, 0.3], radius: 0.75}}
