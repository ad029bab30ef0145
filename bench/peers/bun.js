// Bun.Image works on Bun's own threads. Two pictures for each core keep those busy while files are read and written.
import { availableParallelism } from 'node:os';
import { forEachPhoto, formats, sizes } from './batch.js';

const encoders = {
  jpg: (image) => image.jpeg({ quality: 85 }),
  png: (image) => image.png(),
  webp: (image) => image.webp({ quality: 85 }),
};

await forEachPhoto(2 * availableParallelism(), async (photo, target) => {
  const file = await Bun.file(photo).bytes();
  for (const size of sizes) {
    for (const format of formats) {
      const image = new Bun.Image(file).resize(size, size, { fit: 'inside' });
      await Bun.write(target(size, format), await encoders[format](image).bytes());
    }
  }
});
