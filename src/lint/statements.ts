// Cuts a script into its simple statements by quotes and separators alone, for when the grammar cannot read all of it.

export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface Outline {
  /** Simple commands, conditions, and the words of a `for` or a `case`. */
  readonly statements: readonly Span[];
  /** The operator and the body of each here-document. */
  readonly documents: readonly Span[];
  readonly comments: readonly Span[];
}

const keywords = new Set('if then elif else fi while until do done esac in time function ! { }'.split(' '));
const closers: Readonly<Record<string, string>> = { '(': ')', '{': '}', '[': ']' };
const deepest = 200;

const blank = /(?:[ \t]|\\\n)+/y;
const comment = /#.*/y;
const hereString = /<<</y;
const documentOperator = /<<(-?)(?!<)[ \t]*/y;
const redirection = /(?:&>>?|[<>]&|>[>|]|<>|[<>])(?!\()/y;
const loopHead = /(?:for|select)[ \t]+\w+|for\b/y;

export function outlineOf(text: string): Outline {
  return new Cutter(text).run();
}

class Cutter {
  private readonly outline = { statements: [] as Span[], documents: [] as Span[], comments: [] as Span[] };
  private at = 0;
  private statement?: Span;
  /** The here-documents whose bodies start on the next line. */
  private pending: { readonly end: string; readonly stripsTabs: boolean }[] = [];

  constructor(private readonly text: string) {}

  run(): Outline {
    while (this.at < this.text.length) this.step();
    this.endStatement();
    return this.outline;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private step(): void {
    const from = this.at;
    if (this.take(blank)) return;
    if (this.take(comment)) this.outline.comments.push({ from, to: this.at });
    else if (this.take(hereString)) this.extend(from);
    else if (this.takeDocumentOperator()) this.outline.documents.push({ from, to: this.at });
    else if (this.take(redirection)) this.extend(from);
    else if (!this.statement && this.takeOpening()) return;
    else if (/[\n;&|()]/.test(this.text.charAt(from))) this.takeSeparator();
    else this.takeWord();
  }

  /** Takes what can only stand at the start of a statement. */
  private takeOpening(): boolean {
    const from = this.at;
    if (this.take(loopHead)) return true;
    if (this.text.startsWith('((', from)) this.at = this.endOfBrackets(from, 0);
    else if (this.take(/\[\[\s/y)) this.skipCondition();
    else return this.takeCaseHead();
    this.extend(from);
    return true;
  }

  private takeCaseHead(): boolean {
    if (!this.take(/case[ \t]+/y)) return false;
    const from = this.at;
    this.at = this.endOfWord(from);
    if (this.at > from) this.outline.statements.push({ from, to: this.at });
    return true;
  }

  private skipCondition(): void {
    while (this.at < this.text.length && !this.take(/(?<=\s)\]\]/y))
      this.at = Math.max(this.at + 1, this.endOfWord(this.at));
  }

  private takeDocumentOperator(): boolean {
    const [operator, dash] = this.take(documentOperator) ?? [];
    if (operator === undefined) return false;
    const from = this.at;
    this.at = this.endOfWord(from);
    this.pending.push({ end: this.text.slice(from, this.at).replace(/["'\\]/g, ''), stripsTabs: dash === '-' });
    return true;
  }

  private takeSeparator(): void {
    this.endStatement();
    if (this.text[this.at++] !== '\n') return;
    for (const { end, stripsTabs } of this.pending.splice(0)) {
      const from = this.at;
      for (let line; (line = this.take(/.*\n?/y)?.[0]);) {
        if (line.replace(stripsTabs ? /^\t+|\n/g : /\n/, '') === end) break;
      }
      this.outline.documents.push({ from, to: this.at });
    }
  }

  private takeWord(): void {
    const from = this.at;
    this.at = Math.max(from + 1, this.endOfWord(from));
    if (this.statement ?? !keywords.has(this.text.slice(from, this.at))) this.extend(from);
  }

  private extend(from: number): void {
    this.statement = { from: this.statement?.from ?? from, to: Math.min(this.at, this.text.length) };
  }

  private endStatement(): void {
    if (this.statement) this.outline.statements.push(this.statement);
    this.statement = undefined;
  }

  private endOfWord(from: number): number {
    let at = from;
    while (at < this.text.length) {
      const character = this.text.charAt(at);
      // An array, a pattern such as @(a|b), or a process substitution.
      const opensList = this.text[at + 1] === '(' && /[=@!+*?<>]/.test(character);
      if (opensList) at = this.endOfBrackets(at + 1, 0);
      else if (/[\s;&|()<>]/.test(character)) break;
      else at = this.endOfPiece(at, 0);
    }
    return Math.min(at, this.text.length);
  }

  /** The end of the character, escape, quotation or expansion that starts at `at`. */
  private endOfPiece(at: number, depth: number, inQuotes = false): number {
    const character = this.text.charAt(at);
    const next = this.text.charAt(at + 1);
    if (depth > deepest) return this.text.length;
    if (character === '\\') return at + 2;
    if (character === '$' && next in closers) return this.endOfBrackets(at + 1, depth + 1);
    if (character === '`') return this.endOfMatch(/`(?:[^`\\]|\\[^])*`?/y, at);
    if (inQuotes) return at + 1;
    if (character === '$' && next === "'") return this.endOfMatch(/\$'(?:[^'\\]|\\[^])*'?/y, at);
    if (character === "'") return this.endOfMatch(/'[^']*'?/y, at);
    return character === '"' ? this.endOfString(at, depth + 1) : at + 1;
  }

  private endOfMatch(pattern: RegExp, at: number): number {
    pattern.lastIndex = at;
    return pattern.test(this.text) ? pattern.lastIndex : at + 1;
  }

  private endOfString(from: number, depth: number): number {
    let at = from + 1;
    while (at < this.text.length && this.text[at] !== '"') at = this.endOfPiece(at, depth, true);
    return at + 1;
  }

  private endOfBrackets(from: number, depth: number): number {
    const opener = this.text.charAt(from);
    let open = 0;
    let at = from;
    while (at < this.text.length) {
      const character = this.text.charAt(at);
      if (character === opener) open++;
      if (character === closers[opener] && --open === 0) return at + 1;
      const startsComment = opener === '(' && character === '#' && /\s/.test(this.text.charAt(at - 1));
      at = startsComment ? this.endOfMatch(comment, at) : this.endOfPiece(at, depth);
    }
    return this.text.length;
  }
}
