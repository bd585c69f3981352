<!-- @component Counts the notices, and opens their list. -->
<script lang="ts">
  import Flag from '@lucide/svelte/icons/flag';
  import Button from '../controls/Button.svelte';
  import Count from '../controls/Count.svelte';
  import { noticeList } from '../state/notices.svelte';
  import { t } from '../words/catalogue.svelte';
</script>

<Button
  variant="quiet"
  icon={Flag}
  title={t('common-notices')}
  aria-expanded={noticeList.open}
  data-notice-flag
  onclick={() => (noticeList.open ? noticeList.close() : (noticeList.open = true))}
  --space-3="var(--space-2)"
>
  <span class="visually-hidden">{t('common-notices')}</span>
  <Count value={noticeList.count} noun={t('shell-waiting')} />
</Button>
