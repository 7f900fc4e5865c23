import { graphlib, layout } from '@dagrejs/dagre';
import { MarkerType } from '@xyflow/react';
import { useMemo, useState } from 'react';
import { type Lineage, relativesOf, unique } from '../../../browser.ts';
import { capitalized } from '../../parts/changes/names.tsx';
import { CARD, Graph } from './graph.tsx';

const FIRST_SHOWN = 40;
/** The most objects in the graph. Laying out more would take seconds, and nobody could read it. */
const MOST_SHOWN = 320;

function layOutLineage(lineage: Lineage, most: number) {
  // Take the nearest on each side, so that what is left out never cuts the graph in two.
  const nearest = (['sources', 'dependents'] as const).flatMap((side) => relativesOf(lineage, side).slice(0, most / 2));
  const shown = new Set([lineage.object, ...nearest.map(({ object }) => object)].map(({ id }) => id));
  const edges = lineage.edges.filter(({ from, to }) => shown.has(from) && shown.has(to));
  const graph = new graphlib.Graph().setGraph({ rankdir: 'LR', nodesep: 10, ranksep: 36 });
  for (const id of shown) graph.setNode(id, { ...CARD });
  for (const { from, to } of edges) graph.setEdge(from, to, {});
  layout(graph);
  return {
    placed: lineage.nodes.filter(({ id }) => shown.has(id)).map((object) => ({ ...graph.node(object.id), object })),
    edges: edges.map(({ from, to, label }) => ({
      id: `${from} ${to}`,
      source: from,
      target: to,
      ariaLabel: label,
      markerEnd: { type: MarkerType.ArrowClosed },
    })),
  };
}

export function LineageGraph({ lineage }: { lineage: Lineage }) {
  const [most, setMost] = useState(FIRST_SHOWN);
  const graph = useMemo(() => layOutLineage(lineage, most), [lineage, most]);
  const isPart = graph.placed.length < lineage.nodes.length;
  return (
    <>
      <div className="row muted">
        <span className="grow">
          Left, what it comes from. Right, what would break without it.
          {isPart && ` These are the nearest ${graph.placed.length} of ${lineage.nodes.length} objects.`}
        </span>
        {unique(lineage.nodes.map(({ layer }) => layer)).map((layer) => (
          <span key={layer}>
            <span className={`mark ${layer}`} />
            {capitalized(layer)}
          </span>
        ))}
        {isPart && most < MOST_SHOWN && (
          <button type="button" onClick={() => setMost(most * 2)}>
            Show more
          </button>
        )}
      </div>
      <Graph label="Lineage" layout="layered" main={lineage.object.id} {...graph} />
    </>
  );
}
