// Rows drawn from a model: from its tables if it has any, and else from its equations.

import { range } from '../base/collections';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { spell, spellList, splitLag } from '../base/names';
import { closest, didYouMean, grouped } from '../base/wording';
import { withPolicies } from '../bayes/decisions';
import { infer } from '../bayes/inference';
import { intervened } from '../bayes/network';
import { ForwardSampler } from '../bayes/sampling';
import { csvLine } from '../data/csv';
import { caseHead, caseLine } from '../formats/netica/cases';
import { parseDefinition, requireQuestion } from '../language/parse';
import { drawnOf } from '../model/drawn';
import type { Finding, Model } from '../model/model';
import { evidenceOf, isNetwork, networkOf } from '../model/network';
import type { OptionSpecs } from '../model/options';
import { defaultsOf, pick } from '../model/options';
import { SEARCH_OPTIONS } from '../model/statement-options';
import { systemOf } from '../model/system';
import { Random } from '../numeric/random';
import type { Definition } from '../sem/expression';
import { namesIn } from '../sem/expression';
import { METHODS } from '../sem/methods';
import type { SimulationSettings } from '../sem/simulate';
import { Simulation } from '../sem/simulate';
import type { Instance, System } from '../sem/system';
import { drawNames, instantiate, withErrors } from '../sem/system';
import type { Context } from './context';
import { beliefs } from './network/beliefs';
import { chanceSetting } from './network/setting';

const NETWORK_METHODS = ['forward', 'junction'] as const;

export interface SimulateOptions extends Partial<Omit<SimulationSettings, 'method'>> {
  method?: SimulationSettings['method'] | (typeof NETWORK_METHODS)[number];
  latents?: boolean;
  /** Each is `X = 1`; for `do`, also an expression or a state. */
  do?: readonly string[];
  param?: readonly string[];
  error?: readonly string[];
  /** The path of a model whose parameters override those of the same names. */
  params?: string;
}

export const SIMULATE_OPTIONS: OptionSpecs = {
  rows: { type: 'integer', least: 0, default: 1000, help: 'The number of rows.' },
  ...pick(SEARCH_OPTIONS, 'seed'),
  method: {
    type: 'choice',
    choices: [...METHODS, ...NETWORK_METHODS],
    default: 'auto',
    help: 'How a row is solved. forward and junction are for networks; auto follows the graph.',
  },
  latents: { type: 'boolean', default: false, help: 'Keep the latent variables.' },
  params: { type: 'path', help: 'Another model, whose parameters override those of the same names.' },
  interval: {
    type: 'integer',
    least: 1,
    most: 1e6,
    default: 50,
    help: 'For fisher: the most sweeps after each shock.',
  },
  epsilon: {
    type: 'number',
    least: 0,
    default: 1e-10,
    help: 'A loop has settled when nothing moves by more than this.',
  },
  iid: {
    type: 'boolean',
    default: true,
    help: 'For fisher: start each row from its own shock, and not from the row before.',
  },
  steps: { type: 'integer', least: 1, most: 1e6, default: 100, help: 'For n-steps: the number of updates.' },
  burn: {
    type: 'integer',
    least: 0,
    most: 1e9,
    default: 200,
    help: 'For time series: steps to throw away before the first row.',
  },
};

export interface Simulated {
  names: string[];
  /** For a network, each column's states; its numbers are then positions among them. */
  states?: (readonly string[])[];
  method: string;
  rows: number /** A stretch of each column at a time. The next item may overwrite it. */;
  blocks: Iterable<Float64Array[]>;
  /** Once the blocks have been read. */
  warnings(): string[];
}

type Settings = SimulateOptions & Omit<SimulationSettings, 'method'>;

function definitionsFor(texts: readonly string[] | undefined, known: Iterable<string>, what: string): Definition[] {
  const names = new Set(known);
  return (texts ?? []).map(parseDefinition).map((definition) => {
    const { name } = definition;
    if (!names.has(name))
      throw new Fault(
        'unknown-name',
        `${spell(name)} is no ${what} of the model.${didYouMean(closest(name, names)) || (names.size > 0 ? ` It has ${spellList([...names])}.` : '')}`,
      );
    return definition;
  });
}

function valuesFor(texts: readonly string[] | undefined, known: Iterable<string>, what: string): Instance {
  return instantiate({ parameters: definitionsFor(texts, known, what) }, 0);
}

function withInterventions(system: System, texts: readonly string[] | undefined): System {
  const namesOfAll = (definitions: readonly Definition[]): string[] => definitions.map(({ name }) => name);
  const [variables, terms] = [namesOfAll(system.equations), namesOfAll([...system.noises, ...system.parameters])];
  const replaced = new Map(
    definitionsFor(texts, variables, 'variable').map((definition) => [definition.name, definition]),
  );
  const stranger = [...replaced.values()]
    .flatMap(({ expression }) => namesIn(expression))
    .find(({ name }) => !variables.includes(splitLag(name).base) && !terms.includes(name));
  if (stranger)
    throw new Fault('unknown-name', `The intervention names ${spell(stranger.name)}, which is not in the model.`);
  return { ...system, equations: system.equations.map((equation) => replaced.get(equation.name) ?? equation) };
}

async function fromEquations(context: Context, settings: Settings): Promise<Simulated> {
  const { method = 'auto', seed } = settings;
  if (method === 'forward' || method === 'junction')
    throw new Fault('bad-option', `The method ${method} is for networks, and the file has no tables.`);
  const whole = systemOf(context.model);
  const noises = [...whole.noises.map(({ name }) => name), ...drawNames(whole).keys()];
  const errors = valuesFor(settings.error, noises, 'noise term');
  const open = noises.filter((name) => !errors.has(name));
  if (method === 'record' && open.length > 0)
    throw new Fault(
      'bad-option',
      `One record needs a value for each noise term, and lacks ${spellList(open)}. Give each as in --error ${spell(open[0])}=0.`,
    );
  const borrowed =
    settings.params === undefined ? [] : instantiate(systemOf(await context.services.openModel(settings.params)), seed);
  const instance = instantiate(
    whole,
    seed,
    new Map([
      ...borrowed,
      ...valuesFor(
        settings.param,
        whole.parameters.map(({ name }) => name),
        'parameter',
      ),
    ]),
  );
  const simulation = new Simulation(withInterventions(withErrors(whole, errors), settings.do), instance, {
    ...settings,
    method,
  });
  return {
    names: whole.equations.map(({ name }) => name),
    method: simulation.method,
    rows: method === 'record' ? 1 : settings.rows,
    blocks: simulation.blocks(),
    warnings: () => simulation.warnings(),
  };
}

/** Each row is a step in time, drawn given the rows before it. */
function seriesSampler(
  model: Model,
  findings: readonly Finding[],
  { burn }: Settings,
  random: Random,
): () => Int32Array {
  if (findings.some(({ kind }) => kind !== 'do'))
    throw new Fault(
      'unsupported',
      'A lagged network is simulated step by step, which findings cannot hold to. Retract them, or unroll it first.',
    );
  const lags = drawnOf(model).window?.lags ?? 0;
  const window = withPolicies(networkOf(model), []);
  const width = window.nodes.length / (lags + 1);
  const held = evidenceOf(model, window, findings).flatMap((finding) =>
    range(lags + 1).map((step) => ({ ...finding, node: (finding.node % width) + step * width })),
  );
  const network = intervened(window, held);
  const present = new Set(range(width).map((node) => lags * width + node));
  const sampler = new ForwardSampler(network, [], network.ofKind('chance', 'decision'));
  const states = sampler.sample(random);
  const step = (): Int32Array => {
    states.copyWithin(0, width);
    sampler.redraw(random, states, present);
    return states;
  };
  for (let skipped = 0; skipped < burn; skipped++) step();
  return step;
}

function fromTables(context: Context, settings: Settings): Simulated {
  const { model } = context;
  const { rows, method = 'auto' } = settings;
  if (method !== 'auto' && method !== 'forward' && method !== 'junction')
    throw new Fault('bad-option', `The file has tables, so the method is forward or junction, not ${method}.`);
  const findings = (settings.do ?? []).flatMap(
    (text) => requireQuestion(`beliefs | do(${text})`, [beliefs]).call.findings ?? [],
  );
  const random = new Random(settings.seed);
  const isSeries = drawnOf(model).window !== undefined;
  const { network, evidence, budget } = chanceSetting({ findings, first: [], options: {} }, context);
  const nodes = network.ofKind('chance', 'decision').filter((node) => splitLag(network.nodes[node].name).lag === 0);
  const chosen = isSeries
    ? 'forward'
    : method !== 'auto'
      ? method
      : evidence.every(({ forced }) => forced)
        ? 'forward'
        : 'junction';
  const sampler =
    chosen === 'junction' ? infer(network, evidence, nodes, budget) : new ForwardSampler(network, evidence, nodes);
  const draw = isSeries
    ? seriesSampler(model, [...model.findings, ...findings], settings, random)
    : () => sampler.sample(random);
  function* blocks(): Generator<Float64Array[]> {
    for (let done = 0; done < rows; done += 256) {
      const columns = nodes.map(() => new Float64Array(Math.min(256, rows - done)));
      for (let row = 0; row < Math.min(256, rows - done); row++) {
        const states = draw();
        for (const [column, node] of nodes.entries()) columns[column][row] = states[node];
      }
      yield columns;
    }
  }
  return {
    names: network.namesOf(nodes),
    states: nodes.map((node) => network.nodes[node].states),
    method: chosen,
    rows,
    blocks: blocks(),
    warnings: () => [],
  };
}

export async function simulate(context: Context, options: SimulateOptions): Promise<Simulated> {
  const { model } = context;
  const settings = { ...defaultsOf(SIMULATE_OPTIONS), ...options } as Settings;
  const all =
    model.tables.length > 0 || (isNetwork(model) && model.equations.size === 0)
      ? fromTables(context, settings)
      : await fromEquations(context, settings);
  const kept = <Item>(items: readonly Item[]): Item[] =>
    items.filter((_, column) => settings.latents || !model.variables.get(all.names[column])?.roles.has('latent'));
  if (kept(all.names).length === 0)
    throw new Fault('bad-option', 'Every variable is latent. Ask for the latents, or drop a role.');
  function* blocks(): Generator<Float64Array[]> {
    for (const columns of all.blocks) yield kept(columns);
  }
  return { ...all, names: kept(all.names), states: all.states && kept(all.states), blocks: blocks() };
}

/** CSV or a case file, a block of lines at a time. */
export async function* simulatedText(
  { names, states, blocks, rows }: Simulated,
  control: Control,
  asCaseFile = false,
): AsyncGenerator<string> {
  const labels = states?.map((some) => some.map((state) => (asCaseFile ? caseLine : csvLine)([state]).slice(0, -1)));
  // The head waits for the first block, so that a model that fails at once prints nothing.
  let [text, done] = [asCaseFile ? caseHead(names) : csvLine(names), 0];
  const separator = asCaseFile ? '\t' : ',';
  for (const columns of blocks) {
    for (let row = 0; row < columns[0].length; row++, done++) {
      for (let column = 0; column < columns.length; column++)
        text += `${labels ? labels[column][columns[column][row]] : columns[column][row]}${column + 1 < columns.length ? separator : '\n'}`;
    }
    yield text;
    text = '';
    control.report({ message: `Row ${grouped(done)} of ${grouped(rows)}`, fraction: done / rows });
    await control.pause();
  }
  yield text;
}
