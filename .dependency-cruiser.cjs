// The layers of docs/architecture.md: a folder imports only from those before it.
const LAYERS = [
  'base',
  'numeric',
  'graph',
  'equivalence',
  'data',
  'compute',
  'search',
  'effects',
  'sem',
  'bayes',
  'model',
  'picture',
  'language',
  'formats',
  'questions',
  'protocol',
  'session',
  'worker',
  'server',
  'api',
  'cli',
  'extension',
];

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const folders = (names) => `^src/(${names.join('|')})/`;
const NODE = { dependencyTypes: ['core'] };

module.exports = {
  forbidden: [
    forbid('no-circle', {}, { circular: true }),
    ...LAYERS.slice(0, -1).map((layer, index) =>
      forbid(
        `${layer}-looks-up`,
        { path: folders([layer]) },
        { path: `${folders(LAYERS.slice(index + 1))}|^webview/` },
      ),
    ),
    forbid('data-knows-no-graphs', { path: folders(['data']) }, { path: folders(['graph', 'equivalence']) }),
    forbid('search-knows-no-backend', { path: folders(['search']) }, { path: '^src/compute/(cpu/|gpu/|machine|dawn)' }),
    forbid('only-the-extension-knows-vscode', { pathNot: folders(['extension']) }, { path: '^vscode$|@types/vscode' }),
    forbid(
      'the-extension-never-computes',
      { path: folders(['extension']) },
      {
        path: folders(['equivalence', 'compute', 'search', 'sem', 'bayes', 'questions']),
        dependencyTypesNot: ['type-only'],
      },
    ),
    forbid(
      'free-of-node',
      {
        path: `${folders(['base', 'numeric', 'graph', 'equivalence', 'compute/gpu', 'search', 'sem', 'bayes', 'model', 'picture', 'language', 'questions', 'protocol'])}|^webview/`,
      },
      NODE,
    ),
    forbid('one-file-knows-the-toolkit', { pathNot: '^webview/controls.tsx$' }, { path: 'webview-ui-toolkit' }),
  ],
  options: {
    doNotFollow: { path: 'node_modules|^dist' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
