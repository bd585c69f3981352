<!-- @component Makes a unit start something that lasts: a long transfer, or a session. -->
<script lang="ts">
  import Radio from '@lucide/svelte/icons/radio';
  import Video from '@lucide/svelte/icons/video';
  import type { Action, GroupId, LabPath } from '../../bridge/protocol';
  import Select from '../../controls/Select.svelte';
  import { t } from '../../words/catalogue.svelte';
  import OrderButton from './OrderButton.svelte';
  import Steering from './Steering.svelte';

  const paths: { value: LabPath; label: string }[] = $derived([
    { value: 'media', label: t('lab-media-plane-msrp') },
    { value: 'http', label: t('lab-upload-http') },
  ]);

  interface Props {
    online: boolean;
    /** Null for this desk alone. */
    group: GroupId | null;
    /** The destination, by name. */
    where: string;
    carryOut: (order: Action) => Promise<void>;
  }

  let { online, group, where, carryOut }: Props = $props();
  let via = $state<LabPath>('media');
</script>

<Steering name={t('lab-recording')} text={t('lab-3-mb')} {carryOut}>
  <Select label={t('lab-path-of-recording')} options={paths} bind:value={via} />
  <OrderButton
    icon={Video}
    order={online && group ? { action: 'send-recording', group, via } : null}
    done={t('lab-began-recording-to-where', { where })}
  >
    {t('lab-send-recording')}
  </OrderButton>
</Steering>

<Steering name={t('common-live-session')} text={t('lab-sds-session-on-media-plane')} {carryOut}>
  <OrderButton
    icon={Radio}
    order={online ? { action: 'start-session', group } : null}
    done={t('lab-opened-session-with-where', { where })}
  >
    {t('lab-start-session')}
  </OrderButton>
</Steering>
