import { Command, Option } from 'commander';
import { type OptionSpecs, type OptionValues, pick } from '../base/options';
import { VERSION } from '../base/version';
import type { DataOptions } from '../data/options';
import { FORMATS } from '../formats/formats';
import { DATA_OPTIONS } from '../model/statement-options';
import { ON } from '../questions/context';
import { CLUSTER_OPTIONS } from '../questions/data/cluster';
import { EFFECT_FIGURES } from '../questions/effect-view/figures';
import { aligned } from '../questions/question';
import { QUESTIONS } from '../questions/questions';
import { SIMULATE_OPTIONS } from '../questions/simulation';
import { ALGORITHMS } from '../search/algorithms/algorithms';
import { optionGroups, SEARCH_OPTIONS } from '../search/settings';
import { APPEND_OPTIONS } from '../session/append';
import { TARGETS } from '../session/conversion';
import { SIMULATED_ROWS } from '../session/requests';
import type { Session } from '../session/session';
import { ask } from './ask';
import { check } from './check';
import { devices } from './devices';
import { addFlags } from './flags';
import { fmt } from './fmt';
import { merge } from './merge';
import { orient, search } from './search';
import { append, clusterColumn, convert, report, simulateRows } from './write';

const FILE = 'a .causal file, a graph in another format, or a data file';
export const FLAG_GROUPS = [SEARCH_OPTIONS, DATA_OPTIONS, SIMULATE_OPTIONS, CLUSTER_OPTIONS];

function addDataFlags(command: Command, specs: OptionSpecs = DATA_OPTIONS): () => DataOptions {
  return addFlags(command.optionsGroup('Reading the data:'), specs);
}

function addSearchFlags(command: Command): () => OptionValues {
  const groups = optionGroups().map(({ users, options }) => addFlags(command.optionsGroup(`For ${users}:`), options));
  const algorithms = aligned(ALGORITHMS.map(({ name, help }) => [`  ${name}`, help]));
  command.addHelpText('after', `\nAlgorithms:\n${algorithms.join('\n')}`);
  return () => Object.assign({}, ...groups.map((given) => given()));
}

export function program(session: Session): Command {
  const causal = new Command('causal')
    .description('Write, search and question causal graphs.')
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError('Add --help to see the usage.');
  const command = (name: string, description: string): Command => causal.command(name).description(description);
  const withJson = (name: string, description: string): Command =>
    command(name, description).option('--json', 'Print one JSON object a line.');

  const searching = withJson('search', "Run the file's search and print the result as .causal text.").argument(
    '<file>',
    FILE,
  );
  searching.option(
    '--out <folder>',
    'Also write the graph, the separating sets, the largest p-values and the settings.',
  );
  addFlags(searching, SIMULATED_ROWS);
  const [searchFlags, searchData] = [addSearchFlags(searching), addDataFlags(searching)];
  searching.action((file, flags) => search(session, file, searchFlags(), searchData(), flags));

  const asking = withJson('ask', "Answer each question, or the file's own ask lines.")
    .argument('<file>', FILE)
    .argument('[question...]');
  const askData = addDataFlags(asking);
  asking.addHelpText(
    'after',
    () => `\nQuestions:\n${aligned(QUESTIONS.map(({ usage, help }) => [`  ${usage}`, help])).join('\n')}`,
  );
  asking.action((file, questions, flags) => ask(session, file, questions, askData(), flags));

  withJson('check', 'Print the diagnostics of each file, and check its asserts.')
    .argument('<file...>')
    .action((files, flags) => check(session, files, flags));

  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  const simulating = command('simulate', "Draw rows from the file's equations or tables, as CSV.").argument(
    '<file>',
    FILE,
  );
  const simulateFlags = addFlags(simulating, SIMULATE_OPTIONS);
  simulating
    .option('--do <X=value>', "Replace a variable's equation or table. May be repeated.", collect)
    .option('--param <b=value>', 'Override a parameter. May be repeated.', collect)
    .option('--error <E_X=value>', 'Hold a noise term at a value. May be repeated.', collect)
    .option('--out <file>', 'Write to a .csv or .cas file, and not to standard output.')
    .action((file, { do: interventions, param, error, out }) =>
      simulateRows(session, file, { ...simulateFlags(), do: interventions, param, error }, out),
    );

  const converting = command('convert', 'Write a model, a result or the data in another format, or as a figure.')
    .argument('<in>', FILE)
    .argument('<out>', 'the new file, or - for standard output')
    .addOption(
      new Option('--from <format>', "The format to read, if the file's name and content do not say.").choices([
        'causal',
        ...FORMATS.filter(({ read }) => read).map(({ name }) => name),
      ]),
    )
    .addOption(
      new Option('--to <format>', "The format to write, if the new file's name does not say.").choices(
        TARGETS.map(({ name }) => name),
      ),
    )
    .option('--on <name>', `Write another graph than the drawn one. ${ON.on.help}`)
    .addOption(
      new Option('--figure <name>', "Draw a figure of the file's effect, in place of its graph.").choices(
        EFFECT_FIGURES,
      ),
    );
  const convertData = addDataFlags(converting);
  converting.action((file, out, flags, self) => convert(session, file, out, convertData(), flags, self));

  const reporting = command('report', 'Write a report of the model and its answers.')
    .argument('<file>', FILE)
    .argument('<out>', 'a .html file, or any other for Markdown; - is standard output')
    .option('--template <file>', 'Your own text, with places such as {{picture}} and {{beliefs}}.');
  const reportData = addDataFlags(reporting);
  reporting.action((file, out, flags) => report(session, file, out, reportData(), flags));

  const appending = command('append', "Add the file's findings to a file of cases.")
    .argument('<file>', FILE)
    .argument('<cases>', 'a .cas or .csv file, which is started if it is not there');
  const appendFlags = addFlags(appending, APPEND_OPTIONS);
  appending.action((file, cases) => append(session, file, cases, appendFlags()));

  const clustering = command('cluster', "Write the data with a new column that holds each row's cluster.")
    .argument('<file>', FILE)
    .argument('<k>', 'the number of clusters')
    .argument('<out>', 'the new .csv or .cas file, or - for standard output');
  const clusterFlags = addFlags(
    clustering,
    pick(CLUSTER_OPTIONS, 'start', 'restarts', 'iterations', 'scale', 'columns', 'seed'),
  );
  // Here --columns is the question's own option.
  const { columns: _, ...otherDataOptions } = DATA_OPTIONS;
  const clusterData = addDataFlags(clustering, otherDataOptions);
  clustering.action((file, count, out) => clusterColumn(session, file, count, out, clusterData(), clusterFlags()));

  const orienting = withJson('orient', 'Direct a skeleton from its separating sets, without testing.')
    .argument('<skeleton>', 'a graph, whose marks are ignored')
    .argument('<sepsets>', 'a file like the sepsets.csv of search --out');
  addFlags(orienting, pick(SEARCH_OPTIONS, 'knowledge', 'bidirected'));
  orienting.action((file, sepsets, flags) => orient(session, file, sepsets, flags));

  withJson('merge', 'Join the outputs of search --shard.')
    .argument('<shard...>')
    .action((files, flags) => merge(session, files, flags));

  const surveying = withJson('devices', 'Say which compute devices were found, and which would be used.');
  surveying.option('--bench', 'Time a small search on the CPU and on the GPU; backend = auto then goes by the result.');
  addFlags(surveying, pick(SEARCH_OPTIONS, 'threads'));
  surveying.action((flags) => devices(session, flags));

  command('fmt', 'Format .causal files in place.')
    .argument('<file...>')
    .option('--check', 'Change nothing; list the files that are not formatted, and fail if there are any.')
    .action((files, flags) => fmt(session, files, flags));

  command('lsp', 'Run the language server, for other editors.')
    .requiredOption('--stdio', 'Talk over standard input and output.')
    .option('--clientProcessId <pid>', 'End when this process does.')
    .action(async () => void (await import('../server/main')));
  return causal;
}
