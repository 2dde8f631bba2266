// The entry point of the language server. The transport is named on the command line.
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createConnection } from 'vscode-languageserver/node';
import { serve } from './serve';

serve(createConnection(), dirname(fileURLToPath(import.meta.url)));
