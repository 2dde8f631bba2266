declare module '*.css';
declare module 'monaco-editor/features/*';
declare module 'monaco-editor/editor/contrib/*';
declare module 'monaco-editor/editor/editor.worker.js';
