'use strict';

const byId = id => document.getElementById(id);
const count = number => number.toLocaleString('en-US');
const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? '' : 's'}`;
const rate = number => number >= 100 ? count(Math.round(number)) : number.toFixed(1);

/** Makes an element from 'tag.class.class'. Every string among the children becomes text, never markup. */
function h(kind, attributes, ...children) {
  const [tag, ...classes] = kind.split('.').filter(Boolean);
  const element = tag.startsWith('svg:')
    ? document.createElementNS('http://www.w3.org/2000/svg', tag.slice(4))
    : document.createElement(tag);
  if (classes.length) element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) setAttribute(element, name, value);
  element.append(...children.flat().filter(Boolean));
  return element;
}

function setAttribute(element, name, value) {
  // The page's policy forbids the style attribute, but not the style property.
  if (name === 'style') element.style.cssText = value;
  else element.setAttribute(name, value);
}

/** Gives an element these children by changing only what differs, so that selection, scrolling and tooltips survive. */
function show(parent, ...children) {
  const wanted = h('div', {}, ...children);
  patch(parent, [...wanted.childNodes]);
}

function patch(parent, wanted) {
  const present = [...parent.childNodes];
  present.slice(wanted.length).forEach(node => node.remove());
  wanted.forEach((node, i) => {
    const old = present[i];
    if (!old) parent.append(node);
    else if (old.nodeName !== node.nodeName) old.replaceWith(node);
    else if (old.isEqualNode(node)) return;
    else if (node.nodeType === Node.TEXT_NODE) old.data = node.data;
    else {
      old.getAttributeNames().filter(name => !node.hasAttribute(name)).forEach(name => old.removeAttribute(name));
      for (const {name, value} of node.attributes) setAttribute(old, name, value);
      patch(old, [...node.childNodes]);
    }
  });
}

/** A name that loses its middle when room is short: names of hosts and files often differ only at the end. */
function elided(name, kept) {
  const letters = Array.from(new Intl.Segmenter().segment(name), part => part.segment);
  return h('span.elided', {}, h('span.cut', {}, letters.slice(0, -kept).join('')), h('span', {}, letters.slice(-kept).join('')));
}

const state = (text, tone) => h(`span.state.${tone}`, {}, text);

const empty = (text, command) => h('div.empty', {}, h('p', {}, text), command && h('code', {}, command));

const figure = (name, value, unit, ...note) => h('div', {},
  h('dt', {}, name), h('dd.value', {}, value, unit && h('small', {}, unit)), h('dd.note', {}, ...note));

/** A bar of [amount, tone] parts out of a total. */
const bar = (total, ...parts) => h('div.bar', {'aria-hidden': true}, parts
  .filter(([amount]) => amount > 0)
  .map(([amount, tone = '']) => h(`i.${tone}`, {style: `width: ${100 * amount / total}%`})));

const failure = (source, reason, where) => h('li', {},
  h('span.mono.bad', {}, source), h('span', {}, reason), h('span.faint', {}, where));

/** Follows the system's theme until the button is pressed, and again once the button has come back to it. */
(function theme() {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const key = 'renderfarm-theme';
  const set = dark => document.documentElement.classList.toggle('dark', dark);
  // A page opened from a file or in a private window may be refused storage; the choice then lasts until it closes.
  const stored = use => { try { return use(localStorage); } catch { return null; } };
  const apply = () => set((stored(storage => storage.getItem(key)) ?? String(system.matches)) === 'true');
  system.addEventListener('change', apply);
  byId('theme').addEventListener('click', () => {
    const dark = set(!document.documentElement.classList.contains('dark'));
    stored(storage => dark === system.matches ? storage.removeItem(key) : storage.setItem(key, dark));
  });
  apply();
})();
