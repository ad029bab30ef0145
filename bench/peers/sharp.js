// MORE is 'once', to decode a photo once and make every output from the raw pixels of the largest, or a watermark's file.
// One picture on each core and one libvips thread in each is sharp's fastest set-up for a batch.
import { availableParallelism } from 'node:os';
import sharp from 'sharp';
import { forEachPhoto, formats, more, sizes } from './batch.js';

const once = more[0] === 'once';
const watermark = once ? undefined : more[0];
const fit = (picture, size) => picture.resize(size, size, { fit: 'inside', withoutEnlargement: true });
sharp.cache(false);
sharp.concurrency(1);

async function decodeOnce(photo) {
  const { data, info } = await fit(sharp(photo).autoOrient(), Math.max(...sizes)).raw().toBuffer({ resolveWithObject: true });
  return () => sharp(data, { raw: info });
}

await forEachPhoto(availableParallelism(), async (photo, target) => {
  const open = once ? await decodeOnce(photo) : () => sharp(photo).autoOrient();
  for (const size of sizes) {
    for (const format of formats) {
      const picture = fit(open(), size);
      if (watermark) {
        picture.sharpen().composite([{ input: watermark, gravity: 'southeast' }]);
      }
      // A quality would turn a PNG into one with a palette.
      await picture.toFormat(format, format === 'png' ? {} : { quality: 85 }).toFile(target(size, format));
    }
  }
});
