<script lang="ts">
  import CheckIcon from '@lucide/svelte/icons/check';
  import type { Alarm } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { t } from '../../words/catalogue.svelte';

  let { alarm, primary = false }: { alarm: Alarm; primary?: boolean } = $props();

  function acknowledge({ detail, currentTarget }: MouseEvent & { currentTarget: HTMLElement }) {
    // The next alarm moves into this one's place, where a double click would silence it unread.
    if (detail > 1) return;
    if (document.activeElement === currentTarget) {
      currentTarget.closest<HTMLElement>('[tabindex]')?.focus({ preventScroll: true });
    }
    void emergencies.act('acknowledge', alarm.id);
  }
</script>

<!-- A click leaves the focus where it was, which may be in a half-typed message. -->
<Button
  small
  variant={primary ? 'primary' : 'plain'}
  icon={CheckIcon}
  aria-disabled={emergencies.isSettling}
  onmousedown={(event) => event.preventDefault()}
  onclick={acknowledge}
>
  {t('emergencies-acknowledge')}
</Button>
