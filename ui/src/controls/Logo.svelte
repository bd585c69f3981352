<script lang="ts">
  import icon from '../../../assets/icon.svg';
</script>

<img src={icon} alt="" draggable="false" />

<style>
  img {
    width: var(--logo-size, 1.75rem);
    height: var(--logo-size, 1.75rem);
  }
</style>
