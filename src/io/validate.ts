import type { ZodMiniType } from 'zod/mini';

/** The value, if it fits the schema. Otherwise throws one line that says where it does not. */
export function validated<T>(schema: ZodMiniType<T>, value: unknown, where = ''): T {
  const { data, error } = schema.safeParse(value);
  // A misspelt key also makes the right one missing, and is the better thing to say.
  const issue = error?.issues.find(({ code }) => code === 'unrecognized_keys') ?? error?.issues[0];
  if (!issue) return data as T;
  const path = [where, ...issue.path.map(String)].filter(Boolean).join('.') || 'the document';
  if (issue.code === 'unrecognized_keys') throw new Error(`${path} has the unknown key '${issue.keys.join("', '")}'`);
  if (issue.code === 'invalid_type')
    throw new Error(`${path} must be ${/^[aeiou]/.test(issue.expected) ? 'an' : 'a'} ${issue.expected}`);
  if (issue.code === 'invalid_value') throw new Error(`${path} must be ${issue.values.map(String).join(' or ')}`);
  throw new Error(`${path} ${issue.code === 'custom' ? issue.message : 'is not valid'}`);
}
