// The judge: node psnr.js PHOTOS REFERENCES RENDERED
// Prints "SIZE/NAME DECIBELS" for each RENDERED/SIZE/NAME.*, against a full decode of PHOTOS/NAME.jpg with Lanczos.
// The reference comes from 'vips resize --gap 0': for a large reduction, sharp averages boxes before its Lanczos.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, renameSync } from 'node:fs';
import { join, parse } from 'node:path';
import sharp from 'sharp';

const [photos, references, rendered] = process.argv.slice(2);
const pixels = (file) => sharp(file).toColourspace('srgb').raw().toBuffer({ resolveWithObject: true });
sharp.cache(false);
mkdirSync(references, { recursive: true });

async function reference(name, size) {
  const file = join(references, `${name}-${size.width}x${size.height}.png`);
  if (!existsSync(file)) {
    const photo = join(photos, `${name}.jpg`);
    const draft = join(references, 'draft.png');
    const { width, height } = (await sharp(photo).metadata()).autoOrient;
    const scales = [String(size.width / width), '--vscale', String(size.height / height)];
    execFileSync('vips', ['resize', `${photo}[autorotate]`, `${draft}[compression=0]`, ...scales, '--gap', '0'], { stdio: 'pipe' });
    renameSync(draft, file);
  }
  return (await pixels(file)).data;
}

for (const size of readdirSync(rendered).filter((name) => /^\d+$/.test(name))) {
  for (const file of readdirSync(join(rendered, size))) {
    const { name } = parse(file);
    const { data, info } = await pixels(join(rendered, size, file));
    const expected = await reference(name, info);
    let squares = 0;
    for (let i = 0; i < data.length; i++) {
      squares += (data[i] - expected[i]) ** 2;
    }
    console.log(`${size}/${name}`, 10 * Math.log10((255 * 255 * data.length) / squares));
  }
}
