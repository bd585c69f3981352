<!-- @component Where the desk's link goes, whether it is encrypted, and a way to check it. -->
<script lang="ts">
  import LockIcon from '@lucide/svelte/icons/lock';
  import LockOpen from '@lucide/svelte/icons/lock-open';
  import Button from '../../controls/Button.svelte';
  import Setting from '../../controls/Setting.svelte';
  import Tag from '../../controls/Tag.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';

  const desk = getDesk();
  const checking = new Action();
</script>

<div class="stack" role="group" aria-label={t('settings-proxy')}>
  <Setting
    name={desk.live ? t('settings-proxy-in-use') : t('settings-proxy-last-tried')}
    text={desk.view.proxy}
  >
    {#if desk.view.encrypted}
      <Tag tone="good" icon={LockIcon}>{t('settings-encrypted')}</Tag>
    {:else}
      <Tag tone="warn" icon={LockOpen}>{t('settings-not-encrypted')}</Tag>
    {/if}
    <Button busy={checking.busy} onclick={() => checking.run(() => desk.check())}>
      {t('common-check-connection')}
    </Button>
  </Setting>
  <Warning problem={checking.problem} />
</div>
