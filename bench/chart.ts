const [LABELS, BARS, LINE] = [310, 360, 22]

/** A bar chart as SVG: one group of bars for each page. The bars whose name starts with `highlight` stand out. */
export function drawChart(title: string, groups: Record<string, Record<string, number>>, highlight: string) {
  const largest = Math.max(...Object.values(groups).flatMap(Object.values))
  const parts: string[] = []
  let y = 28
  parts.push(`<text x="16" y="${y}" font-size="15" font-weight="700">${title}</text>`)
  for (const [group, bars] of Object.entries(groups)) {
    parts.push(`<text x="16" y="${y += LINE * 1.6}" font-weight="700">${group}</text>`)
    for (const [name, value] of Object.entries(bars)) {
      const width = Math.round(value / largest * BARS)
      y += LINE
      parts.push(
        `<text x="${LABELS - 10}" y="${y}" text-anchor="end">${name}</text>`,
        `<rect x="${LABELS}" y="${y - 13}" width="${width}" height="16" rx="2" fill="${name.startsWith(highlight) ? '#00a566' : '#a8b1bd'}"/>`,
        `<text x="${LABELS + width + 6}" y="${y}">${value.toFixed(2)}</text>`,
      )
    }
  }
  const [width, height] = [LABELS + BARS + 60, Math.round(y + LINE)]
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="system-ui, sans-serif" font-size="13" fill="#1b2430">
<rect width="100%" height="100%" rx="8" fill="#fff"/>
${parts.join('\n')}
</svg>
`
}
