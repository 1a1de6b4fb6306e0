// Compares a value of the context with one of a condition, such as rhel-8.10 with rhel-9.

export interface Comparison {
  /** It asks which is lower, and not only whether they are equal. */
  readonly ordered: boolean;
  /** It is one of the operators with `~`, which compare within one major version. */
  readonly withinMajor: boolean;
}

/** Below, at or above zero, as `actual` stands to `wanted`. Nothing if that cannot be decided. */
export function compareValues(actual: string, wanted: string, comparison: Comparison): number | undefined {
  const [actualName, ...actualParts] = actual.split(/[-.:]/);
  const [wantedName, ...wantedParts] = wanted.split(/[-.:]/);
  if (actualName !== wantedName) return comparison.ordered ? undefined : 1;
  for (const [index, wantedPart] of wantedParts.entries()) {
    const actualPart = actualParts[index];
    if (actualPart === undefined) return whenPartsRunOut(index, comparison);
    const difference = compareParts(actualPart, wantedPart);
    if (difference === 0) continue;
    const isOtherMajor = index === 0 && wantedParts.length > 1;
    return comparison.ordered && comparison.withinMajor && isOtherMajor ? undefined : difference;
  }
  return 0;
}

function whenPartsRunOut(count: number, { ordered, withinMajor }: Comparison): number | undefined {
  return withinMajor || (ordered && count === 0) ? undefined : -1;
}

function compareParts(one: string, other: string): number {
  if (/^\d+$/.test(one) && /^\d+$/.test(other)) return Number(BigInt(one) - BigInt(other));
  return Number(one > other) - Number(one < other);
}
