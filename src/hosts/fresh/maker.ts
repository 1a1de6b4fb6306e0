// What a kind of throw-away machine must do. sandbox/, container/ and guest/ each have one.
import type { Transport } from '../transports/transport.js';

/** What a machine is made from. */
export type Origin =
  | { readonly kind: 'sandbox' }
  /** Without `mayPull`, the image must be here already. */
  | { readonly kind: 'container'; readonly image: string; readonly mayPull: boolean }
  | { readonly kind: 'guest'; readonly image: string; readonly megabytes?: number };

/** What all makers of one run get. */
export interface Bench {
  /** A new folder, which goes when the run ends. */
  newFolder(): string;
  /** Notes that the run may leave containers, and gives a name for one that the next run knows to be of this run. */
  newPodmanName(): string;
  /** Tests share the network of this machine. */
  readonly sharesNetwork: boolean;
  readonly warn: (text: string) => void;
}

/** A private network of several machines. */
export interface Network {
  readonly name: string;
  /** The address of each machine, by its host name. */
  readonly addresses: ReadonlyMap<string, string>;
  remove(): Promise<void>;
}

export interface Start {
  /** What `freeze` gave, or none for the origin itself. */
  readonly state?: string;
  readonly hostname: string;
  readonly network?: Network;
  /** It is to be prepared, so it needs the outside network. */
  readonly isForPreparing: boolean;
  readonly signal: AbortSignal;
}

/** A machine that runs. `close` throws it away. */
export interface Instance extends Transport {
  /** The words that run the shell code which follows them on it. */
  readonly shell: readonly string[];
  /** It runs services of its own. */
  readonly hasInit: boolean;
  /** Ends it, and gives the state of its files, from which others can start. `key` names that state in the cache. */
  freeze(key: string): Promise<string>;
  /** Every path that may differ from the state that it started from, as bytes in latin1. */
  touchedPaths?(): Promise<string[]>;
}

/** How the states of a kind outlive a run. */
export interface Store {
  has(state: string): Promise<boolean>;
  remove(state: string): Promise<void>;
}

export interface Maker {
  /** How a message names one of its machines. */
  readonly name: string;
  /** For a machine that starts from an image, which lacks Burette and the suite. The id changes when the image does. */
  readonly image?: { readonly kind: 'container' | 'guest'; readonly name: string; readonly id: string };
  /** The harness's variables that its tests get too. */
  readonly inherited: NodeJS.ProcessEnv;
  /** A machine can go on from its preparation to its tests, since both have the same network. */
  readonly keepsNetwork: boolean;
  /** For a machine that has this one's files: has those that start from now on see these folders, wherever they lie. */
  show?(folders: readonly string[]): void;
  connect?(hostnames: readonly string[]): Promise<Network>;
  start(start: Start): Promise<Instance>;
  close(): Promise<void>;
}
