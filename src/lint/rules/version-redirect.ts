import { type Call, error, type Rule } from '../rule.js';
import type { Node } from '../syntax.js';

/** The redirection in a version test that was meant as an operator. */
export function operatorRedirect({ name, redirects, words }: Call): Node | undefined {
  if (!/^(?:rlIs(?:RHEL(?:Like)?|Fedora|CentOS|OSVersion)|rlTestVersion|rlCheckRequirements)$/.test(name))
    return undefined;
  const lacksOperator =
    name === 'rlTestVersion' && words.length < 2 && !words.some(({ node }) => /[@*]/.test(node.text));
  return redirects.find(
    ({ text }) =>
      /^[<>]\s*["']?(?:=|\d[\w.~-]*["']?(?:\s|$))/.test(text) ||
      (lacksOperator && /^[<>](?![>&]|\s*\/dev\/)/.test(text)),
  );
}

export const versionRedirect: Rule = {
  id: 'version-redirect',
  summary: 'An unquoted `<` or `>` in a version test. bash takes it for a redirection, and the test never sees it.',
  bad: 'if rlIsRHEL >=9; then rlLog new; fi',
  good: "if rlIsRHEL '>=9'; then rlLog new; fi",
  check: ({ calls }) =>
    calls.flatMap((call) => {
      const node = operatorRedirect(call);
      return node
        ? error(
            { node },
            `bash takes this ${node.text.charAt(0)} for a redirection, and ${call.name} never sees it; put it in quotes`,
          )
        : [];
    }),
};
