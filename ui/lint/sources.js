/** Finds where a source file uses the catalogue, and where it goes round it. */
import { readFileSync } from 'node:fs';
import { sep } from 'node:path';
import { parse } from 'svelte/compiler';

/** The attributes and props that a person reads or hears. */
const TEXT_ATTRIBUTE =
  /^(alt|aria-(label|description|valuetext)|caption|hint|label|message|name|notes|noun|placeholder|question|reason|submitLabel|text|title|verb)$/;
/** The properties in which a script gives such text. */
const TEXT_PROPERTY = /^(does|label|meaning|title|verb|word)$/;
/** An example of an address or an ID is the same in every language. */
const EXAMPLE = /^\S*(:\/\/|\.example|mcdata-)\S*$/;
/** The module that looks keys up for others. */
const OWN = ['src', 'words', ''].join(sep);

function walk(node, visit) {
  if (typeof node !== 'object' || node === null) return;
  if (node.type) visit(node);
  for (const child of Object.values(node)) walk(child, visit);
}

/** The literal text that `node` can show. What a function makes of its arguments is not known. */
function textsOf(node) {
  if (Array.isArray(node)) return node.flatMap(textsOf);
  switch (node?.type) {
    case 'Text':
      return [node.data];
    case 'Literal':
      return typeof node.value === 'string' ? [node.value] : [];
    case 'ExpressionTag':
      return textsOf(node.expression);
    case 'TemplateLiteral':
      return [...node.quasis.map(({ value }) => value.cooked), ...textsOf(node.expressions)];
    case 'ConditionalExpression':
      return textsOf([node.consequent, node.alternate]);
    case 'LogicalExpression':
      return textsOf([node.left, node.right]);
    case 'BinaryExpression':
      return node.operator === '+' ? textsOf([node.left, node.right]) : [];
    case 'ArrayExpression':
      return textsOf(node.elements);
    default:
      return [];
  }
}

const namesIn = (object) => (object?.properties ?? []).map(({ key }) => key?.name);

export function wordsIn(path) {
  const text = readFileSync(path, 'utf8');
  const source = path.endsWith('.ts') ? `<script lang="ts">${text}</script>` : text;
  const { module, instance, fragment } = parse(source, { modern: true });
  const [uses, mistakes] = [[], []];
  const placeOf = ({ start }) => `${path}:${source.slice(0, start).split('\n').length}`;

  function forbidWords(node, shown) {
    for (const words of textsOf(shown)) {
      if (!/\p{L}/u.test(words) || EXAMPLE.test(words)) continue;
      mistakes.push(`${placeOf(node)}: “${words.trim()}” belongs in the catalogue`);
    }
  }

  function use(node, key, variables) {
    if (key) uses.push({ place: placeOf(node), key, variables });
    else if (!path.startsWith(OWN)) mistakes.push(`${placeOf(node)}: write the key out in full`);
  }

  walk([module, instance, fragment], (node) => {
    if (node.type === 'Fragment') {
      node.nodes.forEach((child) => forbidWords(child, child));
    } else if (node.type === 'Attribute' && TEXT_ATTRIBUTE.test(node.name)) {
      forbidWords(node, node.value);
    } else if (node.type === 'Property' && TEXT_PROPERTY.test(node.key.name ?? '')) {
      forbidWords(node, node.value);
    } else if (node.type === 'CallExpression' && node.callee.name === 't') {
      use(node, node.arguments[0].value, namesIn(node.arguments[1]));
    } else if (node.type === 'Component' && node.name === 'Sentence') {
      const prop = (name) => node.attributes.find((it) => it.name === name)?.value;
      const snippets = node.fragment.nodes.filter(({ type }) => type === 'SnippetBlock');
      use(node, prop('key')?.[0]?.data, [
        ...namesIn(prop('args')?.expression),
        ...namesIn(prop('names')?.expression),
        ...snippets.map(({ expression }) => expression.name),
      ]);
    }
  });
  return { uses, mistakes };
}
