<!-- @component A few headline numbers, side by side. -->
<script lang="ts" module>
  export interface Figure {
    name: string;
    value: string;
    note?: string;
    /** Something is lacking, or was never reached. */
    warn?: boolean;
  }
</script>

<script lang="ts">
  let { label, figures }: { label: string; figures: Figure[] } = $props();
</script>

<div role="group" aria-label={label}>
  <dl>
    {#each figures as { name, value, note, warn } (name)}
      <div>
        <dt class="caption">{name}</dt>
        <dd class="figures">
          <strong class={{ warn }}>{value}</strong>
          {#if note}<span class="caption">{note}</span>{/if}
        </dd>
      </div>
    {/each}
  </dl>
</div>

<style>
  dl {
    display: flex;
    gap: var(--space-2);
  }

  dl > div {
    flex: 1;
    white-space: nowrap;
  }

  dl > div + div {
    padding-left: var(--space-3);
    border-left: 1px solid var(--line);
  }

  dd {
    line-height: 1.2;
  }

  strong {
    font-size: var(--figure-size, var(--text-display));
  }

  .warn {
    color: var(--warn-ink);
  }
</style>
