<!-- @component An empty list on a desk that can store nothing, where "none yet" may be untrue. -->
<script lang="ts">
  import DatabaseZap from '@lucide/svelte/icons/database-zap';
  import EmptyState from '../controls/EmptyState.svelte';
</script>

<EmptyState
  icon={DatabaseZap}
  title="Nothing to show"
  text="Only alerts work, and nothing is saved."
/>
