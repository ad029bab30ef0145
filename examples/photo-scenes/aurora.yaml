version: 1
canvas: 2400x1600
background: {colours: ["#040820", "#0a2244", "#12566a"], stops: [0, 0.35, 0.68]}
define:
  - &pine
    type: polygon
    points: [[0, -104], [5, -88], [2, -90], [8, -77], [4, -79], [11, -66], [5, -68], [13, -55], [6, -57], [16, -44],
      [7, -46], [20, -33], [8, -35], [23, -22], [9, -24], [25, -11], [10, -13], [2, -12], [2, 10], [-2, 10],
      [-2, -12], [-10, -12], [-25, -10], [-9, -23], [-22, -21], [-8, -34], [-19, -32], [-7, -45], [-17, -43],
      [-6, -56], [-13, -54], [-5, -67], [-12, -65], [-4, -78], [-8, -76], [-2, -89], [-6, -87]]
layers:
  # Stars are the dots of dashed lines.
  - {type: polyline, stroke: white, stroke-width: 2.5, cap: round, dash: [0, 137], opacity: 0.55, smooth: yes,
     points: [[2341, 779], [142, 990], [2285, 968], [-226, 489], [2187, 681], [192, 119], [2415, 259], [21, 603],
      [2634, 228], [-106, 962], [2272, 168], [143, 146], [2344, 133], [-239, 915], [2539, 226], [232, 916]]}
  - {type: polyline, stroke: white, stroke-width: 4, cap: round, dash: [0, 311], opacity: 0.8, smooth: yes,
     points: [[2501, 1010], [19, 712], [2542, 988], [92, 1015], [2211, 314], [-67, 174], [2570, 68], [-95, 633],
      [2638, 712], [-78, 325]]}
  - {type: polyline, stroke: white, stroke-width: 6.5, cap: round, dash: [0, 733], opacity: 1, smooth: yes,
     points: [[2247, 505], [-88, 505], [2302, 60], [228, 24], [2280, 887], [-231, 827], [2464, 607], [-236, 49]]}
  # A curtain of light is a dashed ribbon, smeared upwards by its copies.
  - type: group
    blend: screen
    filters: [blur=12]
    layers:
      - &ribbon {type: polyline, smooth: yes, stroke: "#5dffb0", stroke-width: 46, opacity: 0.8,
                 points: [[-100, 720], [300, 600], [700, 690], [1100, 520], [1450, 380], [1750, 470], [2100, 330], [2500, 180]]}
      - {<<: *ribbon, y: -30, stroke: "#3de8b1", stroke-width: 70, opacity: 0.41}
      - {<<: *ribbon, y: -60, stroke: "#40dab7", stroke-width: 70, opacity: 0.36}
      - {<<: *ribbon, y: -90, stroke: "#44cdbe", stroke-width: 70, opacity: 0.32}
      - {<<: *ribbon, y: -120, stroke: "#4ac0c5", stroke-width: 70, opacity: 0.28}
      - {<<: *ribbon, y: -150, stroke: "#53b2cb", stroke-width: 70, opacity: 0.24}
      - {<<: *ribbon, y: -180, stroke: "#5ca5d2", stroke-width: 70, opacity: 0.2}
      - {<<: *ribbon, y: -210, stroke: "#6898d9", stroke-width: 70, opacity: 0.16}
      - {<<: *ribbon, y: -240, stroke: "#768adf", stroke-width: 70, opacity: 0.13}
      - {<<: *ribbon, y: -270, stroke: "#857de6", stroke-width: 70, opacity: 0.1}
      - {<<: *ribbon, y: -300, stroke: "#9670ed", stroke-width: 70, opacity: 0.07}
      - {<<: *ribbon, y: -330, stroke: "#a962f3", stroke-width: 70, opacity: 0.05}
      - {<<: *ribbon, y: -360, stroke: "#be55fa", stroke-width: 70, opacity: 0.03}
  - {<<: *ribbon, y: -120, stroke: "#40ffc0", stroke-width: 420, opacity: 0.22, blend: screen, filters: [blur=90]}
  - {<<: *ribbon, x: 500, y: 430, scale-y: 0.6, stroke-width: 60, opacity: 0.45, blend: screen, filters: [blur=34]}
  - &range
    type: polygon
    fill: {colours: ["#b9e2ea", "#3d6f92", "#12304e"], stops: [0, 0.4, 1]}
    points: [[-20, 980], [21, 932], [74, 912], [118, 902], [149, 897], [219, 883], [265, 877], [305, 846], [329, 800],
      [370, 811], [448, 847], [510, 860], [547, 876], [580, 884], [599, 897], [628, 932], [677, 960], [729, 953],
      [766, 959], [799, 980], [852, 1010], [897, 1016], [923, 1010], [962, 1016], [1026, 1040], [1045, 1014],
      [1076, 1004], [1130, 978], [1167, 971], [1219, 964], [1267, 960], [1311, 938], [1374, 900], [1411, 900],
      [1469, 891], [1505, 876], [1562, 865], [1595, 837], [1642, 821], [1694, 799], [1723, 760], [1751, 779],
      [1787, 781], [1815, 799], [1855, 822], [1940, 874], [1995, 912], [2024, 934], [2071, 930], [2104, 946],
      [2151, 975], [2181, 985], [2203, 1002], [2245, 977], [2299, 981], [2345, 994], [2420, 1000], [2420, 1120],
      [-20, 1120]]
  - type: polygon
    fill: "#0a1c34"
    points: [[-20, 1010], [42, 1028], [147, 1033], [214, 1036], [280, 1050], [384, 1064], [441, 1065], [498, 1066],
      [590, 1070], [642, 1065], [722, 1065], [831, 1057], [925, 1063], [987, 1073], [1035, 1093], [1101, 1102],
      [1200, 1100], [1237, 1096], [1279, 1093], [1351, 1082], [1415, 1072], [1484, 1066], [1562, 1074],
      [1703, 1078], [1810, 1060], [1886, 1057], [1929, 1049], [1995, 1045], [2074, 1044], [2190, 1026],
      [2282, 1000], [2335, 991], [2420, 990], [2420, 1120], [-20, 1120]]
  - {type: rectangle, y: 1118, width: 2400, height: 482, fill: {colours: ["#1f8a86", "#0b3350", "#050c22"]}}
  - {<<: *range, y: 2016, scale-y: -0.8, opacity: 0.45, filters: [blur=7]}
  - {type: oval, anchor: centre, x: 1300, y: 1440, width: 1500, height: 70, fill: "#4dffb050", filters: [blur=36]}
  - type: polygon
    fill: "#030714"
    smooth: yes
    points: [[-20, 1400], [-20, 1400], [350, 1440], [750, 1560], [1000, 1610], [1000, 1610], [1000, 1620], [1000, 1620],
      [-20, 1620], [-20, 1620]]
  - {<<: *pine, x: 80, y: 1420, scale: 6.2, fill: "#030714"}
  - {<<: *pine, x: 260, y: 1440, scale: 4.6, fill: "#030714"}
  - {<<: *pine, x: 410, y: 1470, scale: 3.2, fill: "#030714"}
  - {<<: *pine, x: 520, y: 1500, scale: 2, fill: "#030714"}
  - type: polygon
    fill: "#030714"
    smooth: yes
    points: [[1500, 1610], [1500, 1610], [1800, 1500], [2100, 1450], [2420, 1440], [2420, 1440], [2420, 1620],
      [2420, 1620], [1500, 1620], [1500, 1620]]
  - {<<: *pine, x: 2210, y: 1460, scale: 3, fill: "#030714"}
  - {<<: *pine, x: 2330, y: 1450, scale: 4.4, fill: "#030714"}
  - {type: oval, anchor: centre, x: 1980, y: 1440, width: 520, height: 360, blend: screen,
     fill: {gradient: radial, colours: ["#ffa04070", "transparent"]}}
  - type: polygon
    fill: {colours: ["#ffd27a", "#f0782c"]}
    points: [[1870, 1490], [1975, 1350], [2090, 1470]]
  - type: polygon
    fill: "#fff3c4"
    points: [[1940, 1484], [1975, 1370], [2005, 1478]]
