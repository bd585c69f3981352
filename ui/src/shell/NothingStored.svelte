<!-- @component An empty list on a desk that can store nothing, where "none yet" may be untrue. -->
<script lang="ts">
  import DatabaseZap from '@lucide/svelte/icons/database-zap';
  import EmptyState from '../controls/EmptyState.svelte';
  import { t } from '../words/catalogue.svelte';
</script>

<EmptyState
  icon={DatabaseZap}
  title={t('shell-nothing-to-show')}
  text={t('shell-only-alerts-work')}
/>
