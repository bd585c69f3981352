<!-- @component One bar of a chart. The same counts always stand beside it in words. -->
<script lang="ts">
  import { partWords, type Parts } from './totals';

  interface Props {
    parts: Partial<Parts>;
    /** The count that would fill the bar. */
    full: number;
    upright?: boolean;
  }

  let { parts, full, upright = false }: Props = $props();
  const id = $props.id();

  const pieces = $derived.by(() => {
    let end = 0;
    return partWords().map(({ part }) => {
      const size = ((parts[part] ?? 0) / Math.max(full, 1)) * 100;
      end += size;
      const box = upright
        ? { y: `${100 - end}%`, height: `${size}%`, width: '100%' }
        : { x: `${end - size}%`, width: `${size}%`, height: '100%' };
      return { part, box };
    });
  });
</script>

<svg aria-hidden="true">
  <pattern {id} width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
    <rect class="ground" width="6" height="6" />
    <rect class="stripe" width="4" height="6" />
  </pattern>
  {#each pieces as { part, box } (part)}
    <rect class={part} fill={part === 'rejected' ? `url(#${id})` : undefined} {...box} />
  {/each}
</svg>

<style>
  svg {
    display: block;
    flex: none;
    width: var(--stack-width, 100%);
    height: var(--stack-height, 0.625rem);
    border-radius: var(--space-half);
  }

  .downloaded {
    fill: var(--good);
  }

  .missing {
    fill: var(--stack-missing, var(--line-strong));
  }

  .ground {
    fill: var(--warn-line);
  }

  .stripe {
    fill: var(--warn);
  }
</style>
