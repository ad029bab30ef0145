version: 1
canvas: 2400x1600
background: {colours: ["#0f6f9c", "#5fb8c8", "#d8e6cf", "#ffe2b0"], stops: [0, 0.25, 0.42, 0.52]}
layers:
  - {type: oval, anchor: centre, x: 620, y: 400, width: 1300, height: 1300,
     fill: {gradient: radial, colours: ["#fff8dcc0", "#fff0c030", "transparent"], stops: [0, 0.4, 1]}}
  - {type: oval, anchor: centre, x: 620, y: 400, width: 190, height: 190, fill: "#fffdf0"}
  - {type: oval, anchor: centre, x: 1700, y: 300, width: 900, height: 30, fill: "#ffffff60", filters: [blur=12]}
  - {type: oval, anchor: centre, x: 1950, y: 370, width: 600, height: 20, fill: "#ffffff70", filters: [blur=9]}
  - type: polygon
    fill: {colours: ["#f8cf9a", "#f0b47c"]}
    smooth: yes
    points: [[-20, 830], [-20, 830], [300, 800], [620, 730], [620, 730], [900, 810], [1500, 860], [2420, 860],
      [2420, 860], [2420, 1600], [2420, 1600], [-20, 1600], [-20, 1600]]
  - type: polygon
    fill: {colours: ["#d9a08a", "#e8ac84"], stops: [0, 0.3]}
    smooth: yes
    points: [[620, 730], [620, 730], [900, 810], [1500, 860], [2420, 860], [2420, 860], [2420, 1600], [2420, 1600],
      [800, 1600], [800, 1600], [600, 860], [660, 790]]
  - type: polygon
    fill: {colours: ["#ffc27a", "#e88a48"], stops: [0, 0.6]}
    smooth: yes
    points: [[-20, 1000], [-20, 1000], [800, 930], [1400, 790], [1760, 620], [1760, 620], [2050, 760], [2420, 850],
      [2420, 850], [2420, 1600], [2420, 1600], [-20, 1600], [-20, 1600]]
  - type: polygon
    fill: {colours: ["#9c4f4e", "#c8704c"], stops: [0, 0.55]}
    smooth: yes
    points: [[1760, 620], [1760, 620], [2050, 760], [2420, 850], [2420, 850], [2420, 1600], [2420, 1600], [1500, 1600],
      [1500, 1600], [1800, 1020], [1660, 860], [1800, 730]]
  - type: polygon
    fill: {colours: ["#ffb464", "#dd7236"]}
    smooth: yes
    points: [[-20, 1060], [-20, 1060], [260, 990], [560, 880], [560, 880], [900, 1040], [1500, 1190], [2420, 1240],
      [2420, 1240], [2420, 1600], [2420, 1600], [-20, 1600], [-20, 1600]]
  - type: polygon
    fill: {colours: ["#7c3a44", "#b85a3c"], stops: [0, 0.7]}
    smooth: yes
    points: [[560, 880], [560, 880], [900, 1040], [1500, 1190], [2420, 1240], [2420, 1240], [2420, 1600], [2420, 1600],
      [560, 1600], [560, 1600], [700, 1290], [480, 1110], [610, 980]]
  - type: polygon
    fill: {colours: ["#ffa550", "#c9582a"]}
    smooth: yes
    points: [[-20, 1540], [-20, 1540], [700, 1450], [1400, 1290], [1900, 1110], [1900, 1110], [2150, 1200],
      [2420, 1270], [2420, 1270], [2420, 1600], [2420, 1600], [-20, 1600], [-20, 1600]]
  - type: polygon
    fill: {colours: ["#54263c", "#86382f"]}
    smooth: yes
    points: [[1900, 1110], [1900, 1110], [2150, 1200], [2420, 1270], [2420, 1270], [2420, 1600], [2420, 1600],
      [1780, 1600], [1780, 1600], [1860, 1500], [1740, 1360], [1930, 1220]]
  - {type: polyline, smooth: yes, stroke: "#8a301840", stroke-width: 4, cap: round,
     points: [[1480, 1330], [1580, 1335], [1600, 1365], [1700, 1385]]}
  - {type: polyline, smooth: yes, stroke: "#8a301840", stroke-width: 5, cap: round,
     points: [[1330, 1372], [1470, 1378], [1525, 1409], [1655, 1429]]}
  - {type: polyline, smooth: yes, stroke: "#8a301840", stroke-width: 6, cap: round,
     points: [[1180, 1414], [1360, 1421], [1450, 1453], [1610, 1473]]}
  - {type: polyline, smooth: yes, stroke: "#8a301840", stroke-width: 7, cap: round,
     points: [[1030, 1456], [1250, 1464], [1375, 1497], [1565, 1517]]}
  - {type: polyline, smooth: yes, stroke: "#8a301840", stroke-width: 8, cap: round,
     points: [[880, 1498], [1140, 1507], [1300, 1541], [1520, 1561]]}
  - {type: polyline, smooth: yes, stroke: "#8a301840", stroke-width: 9, cap: round,
     points: [[730, 1540], [1030, 1550], [1225, 1585], [1475, 1605]]}
