import type { OpenProject } from '../service/auth/open-project.ts';
import type { Visit } from './visit.tsx';

const widthOf = (text: string) => Math.round(6 * text.length);

/** One colour whatever the p-value: a small one is not a pass mark. */
export function badgeOf(
  c: Visit,
  project: OpenProject,
  { label, text, description }: { label: string; text: string; description: string },
): Response {
  const [left, right] = [widthOf(label) + 14, widthOf(text) + 14];
  const svg = (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      width={left + right}
      height="20"
      role="img"
      font-family="Verdana, DejaVu Sans, sans-serif"
      font-size="11"
      fill="#fff"
    >
      <title>{`${label}: ${text}`}</title>
      <desc>{description}</desc>
      <rect width={left} height="20" fill="#3b3a37" />
      <rect x={left} width={right} height="20" fill="#1b4f86" />
      <text x="7" y="14" textLength={left - 14} lengthAdjust="spacingAndGlyphs">
        {label}
      </text>
      <text x={left + 7} y="14" textLength={right - 14} lengthAdjust="spacingAndGlyphs">
        {text}
      </text>
    </svg>
  );
  if (project.visibility === 'public') c.header('Cache-Control', 'public, max-age=60');
  return c.body(String(svg), 200, { 'content-type': 'image/svg+xml' });
}
