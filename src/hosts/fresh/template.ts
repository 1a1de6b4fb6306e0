// A state from which any number of machines start.
import { causeOf, LoggedError, logOf } from '../../io/errors.js';
import { shellDirectory } from '../../paths.js';
import { defaultHostname, packageFolder } from './layout.js';
import { Pristine } from './leftovers/pristine.js';
import type { Instance, Maker, Start } from './maker.js';

export class Template {
  readonly pristine: Pristine;
  /** The library's folder on its machines. */
  readonly library: string;

  /** `copies` says where its machines have a folder of this one already. With no `state`, they start from the origin. */
  constructor(
    readonly maker: Maker,
    readonly copies: ReadonlyMap<string, string>,
    private readonly state?: string,
  ) {
    this.library = maker.image ? `${packageFolder}/shell` : shellDirectory;
    this.pristine = new Pristine(async () => {
      const { signal } = new AbortController();
      const transport = await this.start({ hostname: defaultHostname, isForPreparing: false, signal });
      return { transport, library: this.library };
    });
  }

  async start(start: Omit<Start, 'state'>): Promise<Instance> {
    try {
      return await this.maker.start({ ...start, state: this.state });
    } catch (error) {
      const message = `${this.maker.name.replace(/^the/, 'The')} could not be started: ${causeOf(error)}`;
      throw new LoggedError(message, logOf(error));
    }
  }
}
