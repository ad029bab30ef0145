# Three photos of two seconds each, which zoom slowly and fade into each other.
version: 1
canvas: 640x360
fps: 24
frames: 6s
background: black
define:
  - &slide
    type: image
    x: 320
    y: 180
    anchor: centre
    width: 640
    height: 360
    fit: cover
    scale: {0s: 1, 2.5s: 1.08}
    opacity: {0s: 0, 0.5s: 1}
layers:
  - {<<: *slide, file: ../photos/mountains.jpg, show: 0s-2.5s}
  - {<<: *slide, file: ../photos/lighthouse.jpg, show: 2s-4.5s, delay: 2s}
  - {<<: *slide, file: ../photos/aurora.jpg, show: 4s-, delay: 4s}
