# Three renditions of every picture. The watermark is drawn by logo.yaml.
version: 1
renditions:
  page:
    size: 1600
    filters:
      - sharpen
      - overlay=logo.png,southeast,margin=3%,size=24%,opacity=0.9
  proof:
    size: 800
    filters:
      - overlay=logo.png,centre,margin=9%,size=28%,opacity=0.3,tile=yes
  thumb:
    filters:
      - resize=400x400,cover
      - sharpen
      - text={name},south,size=9%,font=serif-bold,margin=6%
groups:
  - id: 0
    sources: [../photos]
