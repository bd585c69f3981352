<script lang="ts">
  import Time from '../controls/Time.svelte';
  import { now } from '../state/clock';
</script>

<span><Time at={now()} seconds /></span>

<style>
  span {
    padding: 0 var(--space-4);
    border-inline: 1px solid var(--line);
    font-size: var(--text-lg);
    font-weight: var(--weight-strong);
  }

  @media (max-width: 1240px) {
    span {
      padding: 0 var(--space-2);
    }
  }
</style>
