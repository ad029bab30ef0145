
const TONES = {busy: 'good', idle: 'faint', draining: 'warn', silent: 'warn', lost: 'bad', 'set aside': 'warn'};
const JOB_TONES = {waiting: 'faint', paused: 'warn', succeeded: 'good', stopped: 'warn', failed: 'bad', vanished: 'bad'};
const MANY_WORKERS = 12;
const GROUPS_SHOWN = 12;

let farm = null;
let pointer = null;
/** What the history shows: how many jobs, which of them, and whose errors. */
const wanted = {rows: 10, find: '', open: ''};
let asked = 0;
let timer = null;

const condition = worker => worker.setAside ? 'set aside' : worker.state;

function time(millis) {
  const date = new Date(millis);
  return date.toDateString() === new Date().toDateString() ? date.toLocaleTimeString()
    : date.toLocaleString([], {month: 'short', day: 'numeric', hour: 'numeric', minute: '2-digit'});
}

function drawFigures() {
  const running = farm.jobs.filter(job => job.state === 'running');
  const last = running.reduce((one, other) => other.secondsLeft > one.secondsLeft ? other : one, running[0]);
  const unwell = ['lost', 'silent', 'set aside', 'draining']
    .map(name => [name, farm.workers.filter(worker => condition(worker) === name).length])
    .filter(([, number]) => number > 0)
    .flatMap(([name, number], i) => [i > 0 && ', ', h(`span.${TONES[name]}`, {}, `${number} ${name}`)]);
  const up = farm.workers.filter(worker => worker.answers).length;
  const peak = Math.max(0, ...farm.samples.map(([, value]) => value));
  const remaining = running.reduce((sum, job) => sum + job.total - job.complete - job.errored - job.aborted, 0);
  show(byId('figures'),
    figure('Throughput', rate(farm.rate), 'images/s', peak > 0 ? `peak ${rate(peak)}` : 'nothing rendered lately'),
    figure('Workers', count(up), 'up', unwell.length ? unwell : up ? 'all healthy' : 'none has joined'),
    figure('Busy slots', count(farm.busySlots), `of ${count(farm.slots)}`, `${counted(farm.queued, 'image')} queued`),
    figure('Time left', last?.left ?? '–', '', last ? `${counted(remaining, 'image')} to go` : 'no job is running'));
  document.title = running.length === 1 ? `${last.percent}% · renderfarm` : 'renderfarm';
}

/** Samples are [seconds ago, images a second], oldest first. */
function drawChart() {
  const chart = byId('chart');
  const {width, height} = chart.getBoundingClientRect();
  const {samples} = farm;
  const minutes = [1, 2, 4, 8].find(span => span * 60 >= (samples[0]?.[0] ?? 0)) ?? 15;
  const peak = Math.max(2, ...samples.map(([, value]) => value));
  const magnitude = 10 ** Math.floor(Math.log10(peak / 2));
  const step = magnitude * [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10].find(factor => 2 * factor * magnitude >= peak);
  const left = 10 + 7 * Math.max(count(step).length, count(2 * step).length);
  const bottom = height - 22;
  const x = ago => (left + (width - left) * (1 - ago / 60 / minutes)).toFixed(1);
  const y = value => (bottom - (bottom - 8) * value / (2 * step)).toFixed(1);

  // The line breaks where the registry did not answer.
  const runs = [];
  const visible = samples.filter(([ago]) => ago <= minutes * 60);
  visible.forEach((sample, i) => i > 0 && visible[i - 1][0] - sample[0] < 4 ? runs.at(-1).push(sample) : runs.push([sample]));
  const points = run => run.map(([ago, value]) => `${x(ago)},${y(value)}`).join(' ');

  const distance = ([ago]) => Math.abs(x(ago) - (pointer ?? width));
  const marked = visible.reduce((one, other) => distance(other) < distance(one) ? other : one, visible[0]);
  const age = seconds => seconds % 60 === 0 ? `${seconds / 60} min` : `${seconds} s`;
  const ticks = (minutes === 15 ? [15, 10, 5] : [minutes, minutes / 2]).map(tick => tick * 60);
  show(chart,
    [0, step, 2 * step].flatMap(value => [
      h('svg:line', {x1: left, x2: width, y1: y(value), y2: y(value)}),
      h('svg:text', {x: left - 8, y: y(value), dy: 4, 'text-anchor': 'end'}, count(value))]),
    ticks.map((ago, i) => h('svg:text', {x: x(ago), y: height - 4, 'text-anchor': i ? 'middle' : 'start'}, `${age(ago)} ago`)),
    h('svg:text', {x: width, y: height - 4, 'text-anchor': 'end'}, 'now'),
    runs.flatMap(run => [
      h('svg:polygon.area', {points: points([[run[0][0], 0], ...run, [run.at(-1)[0], 0]])}),
      h('svg:polyline.line', {points: points(run)})]),
    marked && pointer !== null && h('svg:line.cursor', {x1: x(marked[0]), x2: x(marked[0]), y1: 8, y2: bottom}),
    marked && h('svg:circle', {cx: x(marked[0]), cy: y(marked[1]), r: 4.5}));
  show(byId('reading'), marked && pointer !== null && `${rate(marked[1])}, ${age(Math.round(marked[0]))} ago`);
}

const progress = group => bar(group.total, [group.complete], [group.errored, 'bad'], [group.aborted, 'faint']);
const flags = group => h('span.flags', {}, group.status.replaceAll('|', ' · ').replace('_', ' '));

function drawJob(job) {
  const groups = job.groups.length > 1 && job.state === 'running' ? job.groups : [];
  const unfinished = groups.findIndex(group => group.complete + group.errored + group.aborted < group.total);
  const first = Math.max(0, Math.min(unfinished, groups.length - GROUPS_SHOWN));
  return h(`article.job.${job.state}`, {},
    h('div.heading', {},
      h('h3.cut', {title: job.label}, job.label || 'Job'),
      h('span.mono.faint', {}, job.job),
      h('span.faint.cut', {title: job.client}, job.client),
      h('b.percent', {}, `${job.percent}%`)),
    progress(job),
    h('p.spread', {},
      h('span', {}, job.total > 0 ? `${count(job.complete)} of ${count(job.total)}` : 'not started',
        job.errored > 0 && h('span.bad', {}, ` · ${counted(job.errored, 'error')}`),
        job.aborted > 0 && h('span.faint', {}, ` · ${count(job.aborted)} aborted`),
        job.priority !== 0 && h('span.priority', {}, `priority ${job.priority}`)),
      h('span.faint.pace', {}, job.state !== 'running' && [state(job.state, JOB_TONES[job.state]), ' '], job.pace)),
    groups.length === 0 ? job.state === 'running' && flags(job) : h('div.groups', {}, groups.slice(first, first + GROUPS_SHOWN).flatMap(group => [
      h('span.faint', {}, `ID ${group.id}`),
      progress(group),
      h('span.number', {}, `${count(group.complete)} / ${count(group.total)}`),
      flags(group)])));
}

function drawJobs() {
  show(byId('job-count'), ['running', 'paused', 'waiting']
    .map(name => [name, farm.jobs.filter(job => job.state === name).length])
    .filter(([, number]) => number > 0)
    .map(([name, number]) => `${number} ${name}`).join(', '));
  show(byId('jobs'), farm.jobs.length ? farm.jobs.map(drawJob)
    : empty('No job is running.', `renderfarm submit photos -o out --registry ${farm.registry}`));
}

function drawEnding(job) {
  const facts = [
    `submitted ${time(job.submitted)} by ${job.client}`,
    `took ${job.took}`,
    job.priority !== 0 && `priority ${job.priority}`,
    job.skipped > 0 && `${count(job.skipped)} up to date`,
    job.aborted > 0 && `${count(job.aborted)} aborted`,
    job.exitCode !== null && `exit code ${job.exitCode}`];
  const unlisted = job.errored - job.errors.length;
  return h('div.ending', {},
    job.stopped && h('p.bad', {}, `Stopped: ${job.stopped}`),
    h('p.faint', {}, `Job ${job.job} · `, facts.filter(Boolean).join(' · ')),
    h('ul.failures', {}, job.errors.map(error => failure(error.source, error.reason, error.worker))),
    unlisted > 0 && h('p.faint', {}, `And ${count(unlisted)} more.`, job.failureList && ` All are in ${job.failureList}.`));
}

function drawEnded(job) {
  return h('div.ended', {},
    h('button', {'data-job': job.job, 'aria-expanded': Boolean(job.errors)},
      h('span.outcome', {}, state(job.outcome, JOB_TONES[job.outcome])),
      h('span.label.cut', {title: job.label}, job.label || 'Job'),
      h('span.mono.faint.cut', {}, job.job),
      h('span.client.faint.cut', {title: job.client}, job.client),
      h('span.counts.number', {}, `${count(job.complete + job.skipped)} of ${count(job.total)}`,
        job.errored > 0 && h('span.bad', {}, ` · ${counted(job.errored, 'error')}`)),
      h('span.took.number.faint', {}, job.took),
      h('span.when.number.faint', {}, job.ended !== null && time(job.ended))),
    job.errors && drawEnding(job));
}

function drawHistory() {
  const {total, found, jobs} = farm.history;
  byId('find-job').hidden = total <= 10 && !wanted.find;
  show(byId('history-count'), total > 0 && (found < total ? `${count(found)} of ${count(total)}` : counted(total, 'job')));
  show(byId('history'), jobs.length ? jobs.map(drawEnded) : empty(total ? 'No job matches.' : 'No job has ended yet.'),
    jobs.length < found && h('p.empty', {}, h('button', {id: 'more'}, 'Show more')));
}

function drawWorker(worker) {
  const whileUp = (text, unit) => h('td.number', unit ? {'data-unit': unit} : {}, worker.answers && text);
  return h('tr', {},
    h('td.name', {title: `${worker.name}\n${worker.address}\nrenderfarm ${worker.release}`}, elided(worker.name, 6)),
    h('td.condition', {}, state(condition(worker), TONES[condition(worker)])),
    h('td.load', {}, h('div.slots', {},
      bar(worker.slots, [worker.busySlots]), `${worker.answers ? worker.busySlots : '–'}/${worker.slots}`)),
    worker.setAside ? h('td.images.aside.warn', {}, `By ${worker.setAside}`)
      : h('td.images.mono.faint.cut', {title: worker.running.join('\n')}, worker.running.join(', ')),
    h('td.number', {'data-unit': 'done'}, count(worker.completed)),
    h(`td.number.${worker.errored ? 'bad' : 'faint'}`, {'data-unit': worker.errored === 1 ? 'error' : 'errors'}, count(worker.errored)),
    whileUp(rate(worker.rate), 'images/s'),
    whileUp(worker.memory),
    h('td.engine.faint', {}, worker.engine),
    h(`td.number.${worker.answers ? 'faint.now' : TONES[worker.state]}`, {}, worker.answers ? 'now' : `${worker.heard} ago`));
}

function drawWorkers() {
  const many = farm.workers.length > MANY_WORKERS;
  byId('find').hidden = byId('fleet').hidden = !many;
  const text = many ? byId('find').value.trim().toLowerCase() : '';
  const found = farm.workers.filter(worker => `${worker.name} ${condition(worker)} ${worker.engine}`.toLowerCase().includes(text));
  // In a list that scrolls, trouble must not hide below the fold.
  if (many) found.sort((one, other) => one.healthy - other.healthy);
  const titles = (kind, ...names) => names.map(name => h(kind, {scope: 'col'}, name));
  show(byId('worker-count'), many && (text ? `${found.length} of ${farm.workers.length}` : count(found.length)));
  show(byId('fleet'), many && farm.workers.map(worker => h(`i.${TONES[condition(worker)]}`, {title: `${worker.name}: ${condition(worker)}`})));
  show(byId('workers'), found.length
    ? h('table', {},
      h('thead', {}, h('tr', {},
        titles('th', 'Name', 'State', 'Slots', 'Rendering'),
        titles('th.number', 'Done', 'Errors', 'Images/s', 'Memory'),
        titles('th', 'Engine'),
        titles('th.number', 'Heard'))),
      h('tbody', {}, found.map(drawWorker)))
    : many ? empty('No worker matches.')
    : empty('No workers yet. Start one, and it appears here.', `renderfarm worker --registry ${farm.registry}`));
}

function drawNewestFrame() {
  const frame = farm.newestFrame;
  byId('frame').hidden = !frame;
  if (!frame) return;
  show(byId('newest-frame'),
    h('img', {src: `data:image/jpeg;base64,${frame.jpeg}`, alt: 'The frame that Blender finished last'}),
    h('div', {},
      h('h3.mono', {}, frame.source),
      h('p.faint', {}, `${frame.age} ago on ${frame.worker} · job ${frame.job}`)));
}

function drawErrors() {
  show(byId('errors'), farm.errors.length
    ? h('ul.failures', {}, farm.errors.map(error =>
      failure(error.source, error.reason, [error.worker, error.job, time(error.at)].filter(Boolean).join(' · '))))
    : empty('No errors.'));
}

function drawConnection(problem, detail) {
  const known = farm?.samples.length > 0;
  show(byId('condition'), problem ? state('Disconnected', 'bad') : state('Live', 'good'));
  byId('problem').hidden = !problem;
  byId('farm').classList.toggle('stale', Boolean(problem));
  byId('farm').hidden = !known;
  if (problem) document.title = 'Disconnected · renderfarm';
  show(byId('problem'), problem && [
    h('h2.bad', {}, problem),
    h('p', {}, detail),
    h('p.faint', {}, `${known ? 'Below is what was last heard. ' : ''}This page reconnects by itself.`)]);
}

/** Asks now, and then every second. An answer that a later question has overtaken is dropped. */
async function poll() {
  clearTimeout(timer);
  const question = ++asked;
  const answer = await fetch(`page-data?${new URLSearchParams(wanted)}`, {signal: AbortSignal.timeout(5000)})
    .then(reply => reply.ok ? reply.json() : null)
    .catch(() => null);
  if (question !== asked) return;
  timer = setTimeout(poll, 1000);
  if (!answer) {
    drawConnection('The dashboard does not answer', 'Its process has stopped, or the way to it is cut. Jobs do not depend on it.');
    return;
  }
  farm = answer;
  show(byId('subject'), farm.registry);
  [drawFigures, drawJobs, drawNewestFrame, drawWorkers, drawHistory, drawErrors].forEach(draw => draw());
  drawConnection(farm.problem && 'The registry does not answer', farm.problem);
  drawChart();
}

function pointAt(offset) {
  pointer = offset;
  drawChart();
}

byId('find').addEventListener('input', drawWorkers);
byId('find-job').addEventListener('input', event => {
  wanted.find = event.target.value;
  poll();
});
byId('history').addEventListener('click', event => {
  const button = event.target.closest('button');
  if (!button) return;
  if (button.id === 'more') wanted.rows += 50;
  else wanted.open = wanted.open === button.dataset.job ? '' : button.dataset.job;
  poll();
});
byId('chart').addEventListener('pointermove', event => pointAt(event.clientX - byId('chart').getBoundingClientRect().left));
byId('chart').addEventListener('pointerleave', () => pointAt(null));
addEventListener('resize', () => farm && drawChart());
poll();
