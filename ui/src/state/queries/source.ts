import { createContext } from 'svelte';
import type { Scope } from '../../bridge/protocol';
import type { Desk } from '../desk.svelte';
import type { Directory } from '../directory';

/** Where the items on screen come from: the desk, the shared archive, or a folder under review. */
export interface Source {
  readonly scope: Scope;
  readonly directory: Directory;
  /** Null where items can only be read. No events tell of those. */
  readonly desk: Desk | null;
  /** Set while the items are shown as they stood at a moment, as it was typed. */
  readonly asOf?: string | null;
}

export const [getSource, setSource] = createContext<Source>();
