// Builds a <picture> for each image in the manifest. A site generator would do the same ahead of time.
const FOLDER = 'img/';
const SIZES = '(min-width: 900px) 50vw, 100vw';

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function figure(image) {
  const candidates = format => ({
    sizes: SIZES,
    srcset: image.srcset[format].split(', ').map(candidate => FOLDER + candidate).join(', '),
  });
  const { width, height } = image.outputs[0];
  const img = element('img', { width, height, alt: image.source.replace(/\.\w+$/, ''), loading: 'lazy' });
  img.style.backgroundColor = image.colour;

  // A browser takes the first format that it can show.
  const sources = ['avif', 'webp'].map(format => element('source', { type: `image/${format}`, ...candidates(format) }));
  const picture = element('picture', {}, ...sources, img);
  Object.assign(img, candidates('jpg'));

  const caption = element('figcaption');
  img.onload = () => {
    const chosen = image.outputs.find(output => decodeURIComponent(img.currentSrc).endsWith(FOLDER + output.path));
    caption.textContent = `${chosen.path}, ${Math.ceil(chosen.bytes / 1000)} kB`;
  };
  return element('figure', {}, picture, caption);
}

const manifest = await (await fetch(FOLDER + 'manifest.json')).json();
document.querySelector('main').append(...manifest.images.map(figure));
