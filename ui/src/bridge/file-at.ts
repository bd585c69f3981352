import type { Reply } from './protocol';
import type { FileSource, Transport } from './transport';

/** A file on the desk's own disk. */
export function fileAt(path: string, execute: Transport['execute']): FileSource {
  return {
    name: path.split(/[\\/]/).pop() ?? path,
    size: null,
    path,
    async locate() {
      const reply = await execute({ command: 'inspect-file', path });
      return (reply as Extract<Reply, { reply: 'file' }>).value;
    },
  };
}
