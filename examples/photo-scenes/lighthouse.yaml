version: 1
canvas: 2400x1600
background: {colours: ["#16335f", "#4a78a8", "#f2b9a0", "#ffe0a8"], stops: [0, 0.27, 0.52, 0.63]}
define:
  - &bird {type: polyline, smooth: yes, stroke-width: 4, cap: round,
           points: [[-26, -4], [-13, -10], [0, 0], [0, 0], [13, -12], [27, -8]]}
layers:
  - {type: oval, anchor: centre, x: 620, y: 960, width: 1500, height: 1100,
     fill: {gradient: radial, colours: ["#fff0c0d0", "#ffb08040", "transparent"], stops: [0, 0.4, 1]}}
  - {type: oval, anchor: centre, x: 620, y: 940, width: 220, height: 220, fill: "#fff8dc"}
  - {type: oval, anchor: centre, x: 500, y: 620, width: 900, height: 36, fill: "#ffd0c090", filters: [blur=12]}
  - {type: oval, anchor: centre, x: 950, y: 720, width: 700, height: 22, fill: "#ffe0c0a0", filters: [blur=8]}
  - {type: oval, anchor: centre, x: 1300, y: 260, width: 1000, height: 40, fill: "#a8b8e050", filters: [blur=16]}
  - {type: rectangle, y: 1010, width: 2400, height: 590, fill: {colours: ["#e8b0a0", "#4f86a4", "#123a5e"], stops: [0, 0.22, 1]}}
  - {type: oval, anchor: centre, x: 634, y: 1020, width: 279, height: 5, fill: "#ffeec0", opacity: 0.9}
  - {type: oval, anchor: centre, x: 604, y: 1027, width: 145, height: 5, fill: "#ffeec0", opacity: 0.86}
  - {type: oval, anchor: centre, x: 634, y: 1041, width: 282, height: 6, fill: "#ffeec0", opacity: 0.82}
  - {type: oval, anchor: centre, x: 628, y: 1059, width: 212, height: 6, fill: "#ffeec0", opacity: 0.79}
  - {type: oval, anchor: centre, x: 626, y: 1079, width: 292, height: 7, fill: "#ffeec0", opacity: 0.75}
  - {type: oval, anchor: centre, x: 625, y: 1103, width: 204, height: 7, fill: "#ffeec0", opacity: 0.71}
  - {type: oval, anchor: centre, x: 615, y: 1129, width: 274, height: 8, fill: "#ffeec0", opacity: 0.67}
  - {type: oval, anchor: centre, x: 636, y: 1157, width: 445, height: 8, fill: "#ffeec0", opacity: 0.63}
  - {type: oval, anchor: centre, x: 655, y: 1188, width: 344, height: 9, fill: "#ffeec0", opacity: 0.59}
  - {type: oval, anchor: centre, x: 615, y: 1220, width: 282, height: 9, fill: "#ffeec0", opacity: 0.56}
  - {type: oval, anchor: centre, x: 579, y: 1255, width: 222, height: 10, fill: "#ffeec0", opacity: 0.52}
  - {type: oval, anchor: centre, x: 617, y: 1291, width: 323, height: 10, fill: "#ffeec0", opacity: 0.48}
  - {type: oval, anchor: centre, x: 608, y: 1328, width: 524, height: 11, fill: "#ffeec0", opacity: 0.44}
  - {type: oval, anchor: centre, x: 623, y: 1368, width: 433, height: 11, fill: "#ffeec0", opacity: 0.4}
  - {type: oval, anchor: centre, x: 590, y: 1409, width: 260, height: 12, fill: "#ffeec0", opacity: 0.36}
  - {type: oval, anchor: centre, x: 599, y: 1451, width: 311, height: 12, fill: "#ffeec0", opacity: 0.33}
  - {type: oval, anchor: centre, x: 621, y: 1495, width: 649, height: 13, fill: "#ffeec0", opacity: 0.29}
  - {type: oval, anchor: centre, x: 643, y: 1540, width: 351, height: 13, fill: "#ffeec0", opacity: 0.25}
  - type: polygon
    fill: {colours: ["#fff6d0a0", "transparent"], angle: 270}
    blend: screen
    filters: [blur=10]
    points: [[1790, 452], [-100, 150], [-100, 520]]
  - type: polygon
    fill: {colours: ["#fff1dc", "#f2dccc", "#8f8ca8"], angle: 90}
    points: [[1700, 1010], [1738, 510], [1842, 510], [1880, 1010]]
  - type: polygon
    fill: {colours: ["#f0604c", "#d03c3c", "#70283e"], angle: 90}
    points: [[1731, 600], [1849, 600], [1856, 700], [1724, 700]]
  - type: polygon
    fill: {colours: ["#f0604c", "#d03c3c", "#70283e"], angle: 90}
    points: [[1716, 800], [1864, 800], [1872, 900], [1708, 900]]
  - {type: rectangle, x: 1752, y: 410, width: 76, height: 86, fill: "#fff3b8", stroke: "#1c2440", stroke-width: 7}
  - {type: rectangle, x: 1716, y: 492, width: 148, height: 22, radius: 5, fill: "#1c2440"}
  - {type: rectangle, x: 1780, y: 728, width: 20, height: 42, radius: 10, fill: "#1c2440"}
  - type: polygon
    fill: "#1c2440"
    points: [[1734, 412], [1790, 346], [1846, 412]]
  - {type: oval, anchor: centre, x: 1790, y: 452, width: 420, height: 420, blend: screen,
     fill: {gradient: radial, colours: ["#fff6c8d0", "#ffd88030", "transparent"], stops: [0, 0.35, 1]}}
  - type: polygon
    fill: {colours: ["#3c3552", "#121a34"], angle: 150}
    points: [[1180, 1330], [1290, 1240], [1370, 1225], [1440, 1110], [1540, 1075], [1600, 1000], [1760, 975],
      [1950, 985], [2090, 940], [2260, 975], [2420, 950], [2420, 1440], [2000, 1420], [1650, 1380]]
  - type: polygon
    fill: {colours: ["#b0766c", "#3a3450"], angle: 140}
    points: [[1600, 1000], [1760, 975], [1680, 1060], [1620, 1190], [1500, 1230], [1420, 1320], [1290, 1240],
      [1370, 1225], [1440, 1110], [1540, 1075]]
  - {type: oval, anchor: centre, x: 1500, y: 1370, width: 760, height: 16, fill: "#ffffff70", filters: [blur=5]}
  - {type: oval, anchor: centre, x: 2100, y: 1436, width: 760, height: 18, fill: "#ffffff50", filters: [blur=6]}
  - type: polygon
    fill: "#fff4e4"
    points: [[1010, 1090], [1010, 930], [1085, 1090]]
  - type: polygon
    fill: "#ffd8b8"
    points: [[1000, 1090], [1000, 960], [948, 1090]]
  - type: polygon
    fill: "#1c2440"
    points: [[935, 1098], [1100, 1098], [1075, 1124], [958, 1124]]
  - {<<: *bird, x: 1330, y: 620, scale: 1.3, rotate: -10, stroke: "#1c2440"}
  - {<<: *bird, x: 1440, y: 690, scale: 0.9, rotate: 8, stroke: "#1c2440"}
  - {<<: *bird, x: 2120, y: 560, scale: 1, rotate: 4, stroke: "#1c2440"}
