// The peer: node render.js PHOTOS OUT SIZE,SIZE... [WATERMARK]
// One picture on each core and one libvips thread in each, which is sharp's fastest set-up for a batch.
import { mkdirSync, readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';

const [photos, out, sizeList, watermark] = process.argv.slice(2);
const sizes = sizeList.split(',').map(Number);
const waiting = readdirSync(photos);
sharp.cache(false);
sharp.concurrency(1);

async function work() {
  for (let name; (name = waiting.pop()); ) {
    for (const size of sizes) {
      const picture = sharp(join(photos, name)).autoOrient().resize(size, size, { fit: 'inside', withoutEnlargement: true });
      if (watermark) {
        picture.sharpen().composite([{ input: watermark, gravity: 'southeast' }]);
      }
      await picture.jpeg({ quality: 85 }).toFile(join(out, String(size), name));
    }
  }
}

sizes.forEach((size) => mkdirSync(join(out, String(size)), { recursive: true }));
await Promise.all(Array.from({ length: availableParallelism() }, work));
