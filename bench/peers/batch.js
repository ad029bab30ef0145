// What the peers share. Each is run as: PROGRAM PHOTOS OUT SIZE,SIZE... FORMAT,FORMAT... [MORE]
import { mkdirSync, readdirSync } from 'node:fs';
import { join, parse } from 'node:path';

const [photos, out, sizeList, formatList, ...more] = process.argv.slice(2);
export const sizes = sizeList.split(',').map(Number);
export const formats = formatList.split(',');
export { more };

/** Calls render(photo, target) for each photo, so many at once. target(size, format) names an output. */
export async function forEachPhoto(atOnce, render) {
  const waiting = readdirSync(photos);
  sizes.forEach((size) => mkdirSync(join(out, String(size)), { recursive: true }));
  const work = async () => {
    while (waiting.length > 0) {
      const name = waiting.pop();
      await render(join(photos, name), (size, format) => join(out, String(size), `${parse(name).name}.${format}`));
    }
  };
  await Promise.all(Array.from({ length: atOnce }, work));
}
