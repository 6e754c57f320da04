// Each layer imports only from those before it.
const portable = [
  'src/notices\\.ts',
  'src/errors\\.ts',
  'src/wording\\.ts',
  'src/stats',
  'src/log',
  'src/tables',
  'src/ledger',
  'src/api',
  'src/exchange',
  'src/analysis',
  'src/requests',
  'sdk',
];
const layers = [
  ...portable,
  'src/store',
  'src/workers',
  'src/service',
  'src/http',
  'src/web',
  'src/server',
  'src/witness',
  'src/cli',
];

const inside = (folders) => `^(${folders.join('|')})(/|$)`;

const layerRules = layers.slice(0, -1).map((layer, index) => ({
  name: `${layer} imports a later layer`,
  from: { path: inside([layer]) },
  to: { path: inside(layers.slice(index + 1)) },
}));

const KINDS = ['search', 'forward'];
const kindFolder = (names) => `/(${names.join('|')})/`;

// Shared code names a kind only in its layer's table. The SDK's last three files list what the package exports.
const TABLES = [
  '/kinds\\.ts',
  '^src/analysis/registry\\.ts',
  '^src/workers/tasks\\.ts',
  '^src/http/routes/index\\.ts',
  '^sdk/(index|stats|client)\\.ts',
];

const kindRules = [
  {
    name: "kind imported by shared code other than its layer's table",
    from: { path: inside(layers), pathNot: [kindFolder(KINDS), ...TABLES] },
    to: { path: kindFolder(KINDS), dependencyTypes: ['local'] },
  },
  ...KINDS.map((kind) => ({
    name: `${kind} imports another kind`,
    from: { path: kindFolder([kind]) },
    to: { path: kindFolder(KINDS.filter((other) => other !== kind)), dependencyTypes: ['local'] },
  })),
];

const otherRules = [
  {
    name: 'use case imported by the parts that use cases call',
    from: { path: '^src/service/', pathNot: ['/use-cases/', '/kind\\.ts$'] },
    to: { path: '^src/service/.*use-cases/' },
  },
  {
    name: "frozen wording imports more than types and the units' arithmetic",
    from: { path: '/recorded/frozen/' },
    to: {
      dependencyTypesNot: ['type-only'],
      pathNot: [
        '/recorded/frozen/',
        '^src/stats/snooping/(holdout|study/ln|study/performance)\\.ts$',
        '^src/tables/dates/frequency\\.ts$',
      ],
    },
  },
  {
    name: 'frozen wording used outside recorded tests',
    from: { pathNot: '^src/analysis/search/recorded/' },
    to: { path: '/recorded/frozen/' },
  },
  { name: 'import cycle', from: {}, to: { circular: true } },
  {
    name: 'Node built-in in code that must run in a browser',
    from: { path: inside(portable) },
    to: { dependencyTypes: ['core'] },
  },
  {
    name: 'import from outside the layers',
    from: { path: inside(layers) },
    to: { dependencyTypes: ['local'], pathNot: [inside(layers), '^package\\.json$', '^runtime/'] },
  },
  { name: 'file outside the layers', from: { path: '^src/', pathNot: inside(layers) }, to: {} },
  // An import that cannot be followed would escape every rule above.
  { name: 'unresolved import', from: {}, to: { couldNotResolve: true } },
];

module.exports = {
  forbidden: [...layerRules, ...kindRules, ...otherRules].map((rule) => ({ ...rule, severity: 'error' })),
  options: {
    doNotFollow: { path: 'node_modules' },
    // Counts type-only imports too.
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
  },
};
