<!-- @component Units as dots on one canvas, where there are too many for a pin each. -->
<script lang="ts">
  import { theme } from '../../state/theme';

  import type { Located } from './pins';
  import type { Plot, Viewport } from './plot';

  /** In rem, with its rim. */
  const DOT = 0.5;

  let { plot, viewport, units }: { plot: Plot; viewport: Viewport; units: Located[] } = $props();

  /** Copying one picture is several times quicker than filling a circle for each unit. */
  function stamp(size: number, fill: string, rim: string): HTMLCanvasElement {
    const dot = Object.assign(document.createElement('canvas'), { width: size, height: size });
    const pen = dot.getContext('2d');
    if (!pen) return dot;
    const style = getComputedStyle(document.documentElement);
    pen.fillStyle = style.getPropertyValue(fill);
    pen.strokeStyle = style.getPropertyValue(rim);
    pen.lineWidth = size / 8;
    pen.arc(size / 2, size / 2, (size - pen.lineWidth) / 2, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
    return dot;
  }

  function draw(canvas: HTMLCanvasElement) {
    void theme();
    const { width, height, rem, pointOf } = viewport;
    const scale = devicePixelRatio;
    const size = Math.round(DOT * rem * scale);
    const present = stamp(size, '--accent', '--surface');
    const absent = stamp(size, '--surface', '--ink-muted');

    plot.underlay(canvas);
    Object.assign(canvas, { width: width * scale, height: height * scale });
    const pen = canvas.getContext('2d');
    for (const { position, signed_in } of units) {
      const { x, y } = pointOf(position);
      const corner = (middle: number) => Math.round(middle * scale - size / 2);
      pen?.drawImage(signed_in === false ? absent : present, corner(x), corner(y));
    }
  }
</script>

<!-- Leaflet takes the inner element away, so the outer one keeps its place for Svelte. -->
<div hidden>
  <canvas
    aria-hidden="true"
    style:width="{viewport.width}px"
    style:height="{viewport.height}px"
    {@attach draw}
    {@attach (canvas) => () => canvas.remove()}
  ></canvas>
</div>
