version: 1
output: img
renditions:
  small: {size: 400x, format: [avif, webp, jpg], progressive: true, effort: 2, name: "{name}-{width}.{ext}"}
  medium: {size: 800x, format: [avif, webp, jpg], progressive: true, effort: 2, name: "{name}-{width}.{ext}"}
  large: {size: 1200x, format: [avif, webp, jpg], progressive: true, effort: 2, name: "{name}-{width}.{ext}"}
groups:
  - sources: [../photos]
