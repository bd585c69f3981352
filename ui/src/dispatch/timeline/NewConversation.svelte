<script lang="ts">
  import SquarePen from '@lucide/svelte/icons/square-pen';
  import EmptyState from '../../controls/EmptyState.svelte';

  let { name }: { name: string } = $props();
</script>

<EmptyState
  icon={SquarePen}
  tone="active"
  title="New conversation with {name}"
  text="Your first message or file begins it, and gives it its title."
/>
