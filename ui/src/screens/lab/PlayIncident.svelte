<!-- @component Has the lab play a whole incident, and goes to where it shows. -->
<script lang="ts" module>
  import { Action } from '../../state/queries/action.svelte';

  /** It outlasts the visit to this screen. */
  const playing = new Action();
</script>

<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import { ask } from '../../bridge';
  import Button from '../../controls/Button.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';

  const { navigation } = getDesk();

  async function play() {
    navigation.screen = 'dispatch';
    await ask({ command: 'play-incident' }).catch(session.showFailure);
  }
</script>

<div class="cluster">
  <div>
    <p class="medium">{t('lab-whole-incident')}</p>
    <p class="caption">{t('lab-alert-plan-and-order')}</p>
  </div>
  <Button icon={Play} busy={playing.busy} onclick={() => playing.run(play)}>
    {t('lab-play-incident')}
  </Button>
</div>
