<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import Button from '../../controls/Button.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Chips from './Chips.svelte';

  let { texts, onchange }: { texts: string[]; onchange: (texts: string[]) => void } = $props();
  let typed = $state('');

  function add(event: SubmitEvent) {
    event.preventDefault();
    const text = typed.trim();
    if (!texts.includes(text)) onchange([...texts, text]);
    typed = '';
  }
</script>

<Chips label={t('common-quick-texts')} values={texts} {onchange} />
<form class="flex-row" onsubmit={add}>
  <input
    class="input"
    dir="auto"
    aria-label={t('settings-new-quick-text')}
    placeholder={t('settings-text-that-you-send-often')}
    bind:value={typed}
  />
  <Button type="submit" icon={Plus} disabled={typed.trim() === ''}>{t('settings-add')}</Button>
</form>
