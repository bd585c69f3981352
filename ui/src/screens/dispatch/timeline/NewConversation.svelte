<script lang="ts">
  import SquarePen from '@lucide/svelte/icons/square-pen';
  import EmptyState from '../../../controls/EmptyState.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { name }: { name: string } = $props();
</script>

<EmptyState
  icon={SquarePen}
  tone="active"
  title={t('dispatch-new-conversation-with-name', { name })}
  text={t('dispatch-your-first-message-or-file')}
/>
