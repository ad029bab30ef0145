# The benchmark's scene. bench/run puts a photo beside a copy of it.
version: 1
canvas: 1920x1080
frames: 240
layers:
  - type: image
    file: photo.jpg
    width: 1920
    height: 1080
    fit: cover
    x: 960
    y: 540
    anchor: centre
    scale: {1: 1, 240: 1.3}
