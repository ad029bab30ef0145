// The judge: node psnr.js PHOTOS RENDERED
// Prints the PSNR in decibels of each RENDERED/SIZE/NAME.png against a full decode of PHOTOS/NAME.jpg with Lanczos.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';

const [photos, rendered] = process.argv.slice(2);

for (const size of readdirSync(rendered).filter((name) => /^\d+$/.test(name))) {
  for (const name of readdirSync(join(rendered, size))) {
    const { data, info } = await sharp(join(rendered, size, name)).raw().toBuffer({ resolveWithObject: true });
    const reference = await sharp(join(photos, name.replace(/png$/, 'jpg')))
      .autoOrient()
      .resize(info.width, info.height, { fit: 'fill', kernel: 'lanczos3', fastShrinkOnLoad: false })
      .raw()
      .toBuffer();
    const squares = data.reduce((sum, sample, i) => sum + (sample - reference[i]) ** 2, 0);
    console.log(10 * Math.log10((255 * 255 * data.length) / squares));
  }
}
