
const report = JSON.parse(byId('data').textContent);
byId('data').remove();

function bytes(number) {
  const power = [1, 2, 3, 4].findLast(power => number >= 0.99995 * 1000 ** power);
  return power ? `${(number / 1000 ** power).toFixed(1)} ${' kMGT'[power]}B` : `${number} B`;
}

/** Shows a section's items a page at a time, so that the document stays small whatever their number. */
function paged(id, items, pageSize, text, draw) {
  const section = byId(id);
  const find = section.querySelector('input');
  const nav = section.querySelector('nav');
  let found = items;

  function turnTo(wanted) {
    const pages = Math.max(1, Math.ceil(found.length / pageSize));
    const page = Math.min(pages, Math.max(1, wanted || 1));
    show(section.querySelector('.found'), found === items ? count(items.length) : `${count(found.length)} of ${count(items.length)}`);
    section.querySelector('.items').replaceChildren(...found.length
      ? found.slice((page - 1) * pageSize, page * pageSize).map(draw)
      : [h('p.empty', {}, 'Nothing matches.')]);
    const button = (name, to) => h('button', to < 1 || to > pages ? {disabled: ''} : {'data-page': to}, name);
    show(nav, pages > 1 && [
      button('Previous', page - 1),
      h('input', {type: 'number', min: 1, max: pages, 'aria-label': 'Page'}),
      h('span', {}, `of ${count(pages)}`),
      button('Next', page + 1)]);
    if (pages > 1) nav.querySelector('input').value = page;
  }

  function go(page) {
    turnTo(Math.floor(page));
    if (section.getBoundingClientRect().top < 0) section.scrollIntoView();
  }

  nav.addEventListener('click', event => event.target.dataset.page && go(event.target.dataset.page));
  nav.addEventListener('change', event => go(event.target.value));
  if (find) {
    find.hidden = items.length <= pageSize;
    find.addEventListener('input', () => {
      const fold = words => words.normalize().toLowerCase();
      const wanted = fold(find.value.trim());
      found = wanted ? items.filter(item => fold(text(item)).includes(wanted)) : items;
      turnTo(1);
    });
  }
  section.hidden = items.length === 0;
  turnTo(1);
}

function drawResult([order, source, file, width, height, outputs, sourceBytes, outputBytes]) {
  const href = './' + file.split('/').map(encodeURIComponent).join('/');
  const image = h('img', {src: report.previews[order] ? `data:image/jpeg;base64,${report.previews[order]}` : href, alt: '', loading: 'lazy'});
  image.addEventListener('error', () => image.replaceWith('No preview'));
  const slash = source.lastIndexOf('/') + 1;
  const sizes = sourceBytes > 0 ? `${bytes(sourceBytes)} → ${bytes(outputBytes)}` : bytes(outputBytes);
  return h('li', {}, h('a', {href, title: source},
    h('div.frame', {}, image, width > 0 && h('span.size', {}, `${width} × ${height}` + (outputs > 1 ? ` and ${outputs - 1} more` : ''))),
    elided(source.slice(slash), 8),
    slash > 0 && h('p.folder.faint.cut', {}, source.slice(0, slash)),
    h('p.faint.cut', {}, width === 0 ? 'already up to date' : sizes)));
}

function drawFigures() {
  const {complete, skipped, errored, aborted, sourceBytes, outputBytes} = report;
  const rest = [[skipped, 'up to date', 'faint'], [errored, 'failed', 'bad'], [aborted, 'aborted', 'warn']]
    .filter(([number]) => number > 0)
    .flatMap(([number, what, tone], i) => [i > 0 && ', ', h(`span.${tone}`, {}, `${count(number)} ${what}`)]);
  const saved = sourceBytes - outputBytes;
  show(byId('figures'),
    figure('Rendered', count(complete), `of ${count(complete + skipped + errored + aborted)}`, rest.length ? rest : 'none failed'),
    figure('Time', report.elapsed, '', `${rate(complete / report.seconds)} images/s on ${counted(report.workers.length, 'worker')}`),
    figure('Time saved', report.timeSaved ?? '–', '', complete ? `${report.time} if done one by one` : 'nothing was rendered'),
    saved > 0
      ? figure('Bytes saved', bytes(saved), `${Math.floor(100 * saved / sourceBytes)}%`, `${bytes(sourceBytes)} → ${bytes(outputBytes)}`)
      : figure('Bytes written', bytes(outputBytes), '', sourceBytes > 0 && `from ${bytes(sourceBytes)} of sources`));
  show(byId('condition'), aborted ? state('Stopped', 'warn') : errored ? state(`${count(errored)} failed`, 'bad') : state('Complete', 'good'));
}

const byKey = key => (one, other) => key(one) < key(other) ? -1 : key(one) > key(other) ? 1 : 0;
const mostWork = Math.max(1, ...report.workers.map(worker => worker.complete + worker.errored));
const previews = Object.keys(report.previews).length;

document.title = `${report.label || report.job} · renderfarm report`;
show(byId('subject'), `job ${report.job}`);
show(byId('label'), report.label || 'Report');
show(byId('written'), new Date(report.written).toLocaleString([], {dateStyle: 'long', timeStyle: 'short'}));
show(byId('retry'), report.retryCommand && ['To try just these again: ', h('code', {}, report.retryCommand)]);
show(byId('previews'), previews < report.results.length
  && `${previews ? `After the first ${count(previews)}, pictures` : 'Pictures'} are not part of this page. They show while it lies beside the results.`);
drawFigures();
paged('failures', report.failures.sort(byKey(([source]) => source)), 10, row => row.join('\n'), row => failure(...row));
paged('results', report.results.sort(byKey(([, source]) => source)), 48, ([, source]) => source, drawResult);
paged('workers', report.workers.sort(byKey(worker => -worker.complete)), 10, null, worker => h('li', {},
  h('span', {title: worker.name}, elided(worker.name, 6)),
  bar(mostWork, [worker.complete], [worker.errored, 'bad']),
  h('span', {}, counted(worker.complete, 'image')),
  h(`span.${worker.errored ? 'bad' : 'faint'}`, {}, counted(worker.errored, 'error')),
  h('span.faint', {}, `${worker.time} busy`)));
