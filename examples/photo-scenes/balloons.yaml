version: 1
canvas: 2400x1600
background: {colours: ["#2f8fdc", "#8fd0f0", "#fff0d0"], stops: [0, 0.38, 0.7]}
define:
  - &envelope
    type: polygon
    smooth: yes
    points: [[0, -100], [62, -82], [99, -20], [84, 48], [22, 130], [22, 130], [-22, 130], [-22, 130], [-84, 48],
      [-99, -20], [-62, -82]]
  - &shade {gradient: radial, colours: ["#ffffff60", "#ffffff00", "#20104080"], stops: [0, 0.4, 1], centre: [0.32, 0.28], radius: 0.8}
  - &red
    type: group
    layers:
      - {type: polyline, stroke: "#4a3428", stroke-width: 1.2, points: [[-20, 128], [-11, 160], [11, 160], [20, 128]]}
      - {type: rectangle, x: -13, y: 157, width: 26, height: 20, radius: 4, fill: "#6b4630"}
      - {<<: *envelope, scale-x: 1, fill: "#ef4b3f"}
      - {<<: *envelope, scale-x: 0.76, fill: "#fff1d6"}
      - {<<: *envelope, scale-x: 0.48, fill: "#ef4b3f"}
      - {<<: *envelope, scale-x: 0.17, fill: "#fff1d6"}
      - {<<: *envelope, fill: *shade}
  - &teal
    type: group
    layers:
      - {type: polyline, stroke: "#4a3428", stroke-width: 1.2, points: [[-20, 128], [-11, 160], [11, 160], [20, 128]]}
      - {type: rectangle, x: -13, y: 157, width: 26, height: 20, radius: 4, fill: "#6b4630"}
      - {<<: *envelope, scale-x: 1, fill: "#12939a"}
      - {<<: *envelope, scale-x: 0.76, fill: "#ffd35c"}
      - {<<: *envelope, scale-x: 0.48, fill: "#12939a"}
      - {<<: *envelope, scale-x: 0.17, fill: "#ffd35c"}
      - {<<: *envelope, fill: *shade}
  - &plum
    type: group
    layers:
      - {type: polyline, stroke: "#4a3428", stroke-width: 1.2, points: [[-20, 128], [-11, 160], [11, 160], [20, 128]]}
      - {type: rectangle, x: -13, y: 157, width: 26, height: 20, radius: 4, fill: "#6b4630"}
      - {<<: *envelope, scale-x: 1, fill: "#7a45b0"}
      - {<<: *envelope, scale-x: 0.76, fill: "#ff9eb0"}
      - {<<: *envelope, scale-x: 0.48, fill: "#7a45b0"}
      - {<<: *envelope, scale-x: 0.17, fill: "#ff9eb0"}
      - {<<: *envelope, fill: *shade}
  - &cloud
    type: group
    filters: [blur=5]
    layers:
      - {type: oval, anchor: south, x: -130, width: 220, height: 80, fill: white}
      - {type: oval, anchor: south, x: -30, width: 200, height: 150, fill: white}
      - {type: oval, anchor: south, x: 80, width: 190, height: 110, fill: white}
      - {type: oval, anchor: south, x: 170, width: 200, height: 60, fill: white}
      - {type: oval, anchor: south, x: 10, width: 520, height: 50, fill: white}
  - &pine
    type: polygon
    points: [[0, -104], [5, -88], [2, -90], [8, -77], [4, -79], [11, -66], [5, -68], [13, -55], [6, -57], [16, -44],
      [7, -46], [20, -33], [8, -35], [23, -22], [9, -24], [25, -11], [10, -13], [2, -12], [2, 10], [-2, 10],
      [-2, -12], [-10, -12], [-25, -10], [-9, -23], [-22, -21], [-8, -34], [-19, -32], [-7, -45], [-17, -43],
      [-6, -56], [-13, -54], [-5, -67], [-12, -65], [-4, -78], [-8, -76], [-2, -89], [-6, -87]]
layers:
  - {<<: *cloud, x: 420, y: 420, scale: 1.4, opacity: 0.85}
  - {<<: *cloud, x: 2080, y: 760, scale: 1.2, opacity: 0.75}
  - {<<: *cloud, x: 1050, y: 880, scale: 0.8, opacity: 0.7}
  - type: polygon
    fill: {colours: ["#9cc0dc", "#e0ecdc"], stops: [0, 0.35]}
    points: [[-20, 1080], [7, 1075], [48, 1059], [110, 1055], [175, 1049], [245, 1018], [329, 989], [385, 972],
      [468, 980], [563, 975], [623, 987], [687, 999], [732, 1023], [792, 1032], [826, 1026], [901, 1055],
      [956, 1070], [1025, 1081], [1087, 1079], [1115, 1073], [1158, 1069], [1263, 1047], [1333, 1046],
      [1403, 1037], [1444, 1010], [1493, 1014], [1548, 1023], [1638, 1035], [1733, 1056], [1797, 1057],
      [1832, 1063], [1868, 1073], [1932, 1100], [2020, 1093], [2088, 1056], [2132, 1040], [2177, 1024],
      [2226, 1031], [2273, 1028], [2334, 1017], [2420, 1000], [2420, 1600], [-20, 1600]]
  - type: polygon
    fill: {colours: ["#8cc4a0", "#d0e4a8"], stops: [0, 0.45]}
    smooth: yes
    points: [[-20, 1170], [-20, 1170], [468, 1110], [956, 1180], [1444, 1200], [1932, 1120], [2420, 1150], [2420, 1150],
      [2420, 1600], [2420, 1600], [-20, 1600], [-20, 1600]]
  - type: polygon
    fill: {colours: ["#74b868", "#c8dc78"], stops: [0, 0.6]}
    smooth: yes
    points: [[-20, 1230], [-20, 1230], [468, 1290], [956, 1240], [1444, 1190], [1932, 1260], [2420, 1300], [2420, 1300],
      [2420, 1600], [2420, 1600], [-20, 1600], [-20, 1600]]
  - type: polygon
    fill: {colours: ["#4a9c50", "#8cc050"]}
    smooth: yes
    points: [[-20, 1400], [-20, 1400], [468, 1330], [956, 1370], [1444, 1450], [1932, 1420], [2420, 1340], [2420, 1340],
      [2420, 1600], [2420, 1600], [-20, 1600], [-20, 1600]]
  - type: polygon
    fill: {colours: ["#287448", "#1c5a3e"]}
    smooth: yes
    points: [[-20, 1480], [-20, 1480], [468, 1530], [956, 1560], [1444, 1510], [1932, 1470], [2420, 1500], [2420, 1500],
      [2420, 1600], [2420, 1600], [-20, 1600], [-20, 1600]]
  - {<<: *pine, x: 360, y: 1345, scale: 1.1, fill: "#1c5a3e"}
  - {<<: *pine, x: 430, y: 1338, scale: 1.5, fill: "#1c5a3e"}
  - {<<: *pine, x: 500, y: 1340, scale: 1, fill: "#1c5a3e"}
  - {<<: *pine, x: 1980, y: 1480, scale: 1.7, fill: "#1c5a3e"}
  - {<<: *pine, x: 2080, y: 1480, scale: 2.4, fill: "#1c5a3e"}
  - {<<: *pine, x: 2180, y: 1486, scale: 1.9, fill: "#1c5a3e"}
  - {<<: *red, x: 1530, y: 520, scale: 3.1, rotate: 2}
  - {<<: *teal, x: 720, y: 700, scale: 1.7, rotate: -2}
  - {<<: *plum, x: 2100, y: 330, scale: 0.95}
  - {<<: *red, x: 270, y: 860, scale: 0.55, opacity: 0.85}
  - {<<: *teal, x: 1130, y: 990, scale: 0.35, opacity: 0.75}
