// The judge: node psnr.js PHOTOS RENDERED
// Prints the PSNR in decibels of each RENDERED/SIZE/NAME.png against a full decode of PHOTOS/NAME.jpg with Lanczos.
// The reference comes from 'vips resize --gap 0': for a large reduction, sharp averages boxes before its Lanczos.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';

const [photos, rendered] = process.argv.slice(2);
const scratch = join(rendered, 'reference.png');
sharp.cache(false);

for (const size of readdirSync(rendered).filter((name) => /^\d+$/.test(name))) {
  for (const name of readdirSync(join(rendered, size))) {
    const { data, info } = await sharp(join(rendered, size, name)).raw().toBuffer({ resolveWithObject: true });
    const photo = join(photos, name.replace(/png$/, 'jpg'));
    const { width, height } = (await sharp(photo).metadata()).autoOrient;
    const scales = [String(info.width / width), '--vscale', String(info.height / height)];
    execFileSync('vips', ['resize', `${photo}[autorotate]`, `${scratch}[compression=0]`, ...scales, '--gap', '0']);
    const reference = await sharp(scratch).raw().toBuffer();
    const squares = data.reduce((sum, sample, i) => sum + (sample - reference[i]) ** 2, 0);
    console.log(10 * Math.log10((255 * 255 * data.length) / squares));
  }
}
