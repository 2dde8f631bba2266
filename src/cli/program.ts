import { Command } from 'commander';
import { Control } from '../base/control';
import { VERSION } from '../base/version';
import { describeSurvey } from '../compute/machine';
import { pick } from '../model/options';
import { DATA_OPTIONS, SEARCH_OPTIONS } from '../model/statement-options';
import { aligned } from '../questions/question';
import { QUESTIONS } from '../questions/questions';
import type { Session } from '../worker/session';
import { ask } from './ask';
import { check } from './check';
import { addFlags } from './flags';
import { fmt } from './fmt';
import { merge } from './merge';
import { orient, search } from './search';
import { print, printJson } from './terminal';

const FILE = 'a .causal file, a graph in another format, or a data file';
export const FLAG_GROUPS = [SEARCH_OPTIONS, DATA_OPTIONS];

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
  const [searchFlags, searchData] = [
    addFlags(searching, SEARCH_OPTIONS),
    addFlags(searching.optionsGroup('Reading the data:'), DATA_OPTIONS),
  ];
  searching.action((file, flags) => search(session, file, searchFlags(), searchData(), flags));

  const asking = withJson('ask', "Answer each question, or the file's own ask lines.")
    .argument('<file>', FILE)
    .argument('[question...]');
  const askData = addFlags(asking.optionsGroup('Reading the data:'), DATA_OPTIONS);
  asking.addHelpText(
    'after',
    () => `\nQuestions:\n${aligned(QUESTIONS.map(({ usage, help }) => [`  ${usage}`, help])).join('\n')}`,
  );
  asking.action((file, questions, flags) => ask(session, file, questions, askData(), flags));

  withJson('check', 'Print the diagnostics of each file, and check its asserts.')
    .argument('<file...>')
    .action((files, flags) => check(session, files, flags));

  const orienting = withJson('orient', 'Direct a skeleton from its separating sets, without testing.')
    .argument('<skeleton>', 'a graph, whose marks are ignored')
    .argument('<sepsets>', 'a file like the sepsets.csv of search --out');
  addFlags(orienting, pick(SEARCH_OPTIONS, 'knowledge', 'bidirected'));
  orienting.action((file, sepsets, flags) => orient(session, file, sepsets, flags));

  withJson('merge', 'Join the outputs of search --shard.')
    .argument('<shard...>')
    .action((files, flags) => merge(session, files, flags));

  withJson('devices', 'Say which compute devices were found, and which would be used.').action(async ({ json }) => {
    const survey = await session.machine.survey(new Control());
    await (json ? printJson(survey) : print(`${describeSurvey(survey).join('\n')}\n`));
  });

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
