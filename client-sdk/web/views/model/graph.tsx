import { Background, Controls, type Edge, Handle, type Node, type NodeProps, Position, ReactFlow } from '@xyflow/react';
import { Link } from 'wouter';
import { layerOf, type ObjectRef, typeLabel } from '../../../browser.ts';
import { useQueryState } from '../../app/urls.ts';
import { splitName } from '../../parts/changes/names.tsx';

export const CARD = { width: 180, height: 52 };

/** An object, and the position of its card's centre. */
export interface PositionedObject {
  object: ObjectRef;
  x: number;
  y: number;
}

type Card = Node<{ object: ObjectRef; isMain: boolean }>;

function ObjectCard({ data: { object, isMain } }: NodeProps<Card>) {
  const { own, path } = splitName(object.name);
  return (
    <>
      <Handle type="target" position={Position.Left} isConnectable={false} />
      <Link
        className={`card nopan ${layerOf(object.type)}`}
        aria-current={isMain}
        href={useQueryState().href({ object: object.id })}
        title={`${typeLabel(object.type)} ${object.name}`}
      >
        <b>{own}</b>
        <span className="muted">
          {path
            .split(' › ')
            .slice(object.type.startsWith('Presentation') ? -2 : -1)
            .join(' › ') || typeLabel(object.type)}
        </span>
      </Link>
      <Handle type="source" position={Position.Right} isConnectable={false} />
    </>
  );
}

/** The least zoom at which a card can be read. */
const LEGIBLE_ZOOM = 0.8;
/** The area that a laptop's screen shows at `LEGIBLE_ZOOM`. A larger graph opens on its main object. */
const VISIBLE_AREA = { x: 950, y: 520 };

const NODE_TYPES = { card: ObjectCard };

interface GraphProps {
  label: string;
  main: string;
  placed: PositionedObject[];
  edges: Edge[];
  /** How edges attach: `layered` at the cards' sides, and `radial` at their centres. */
  layout: 'layered' | 'radial';
}

export function Graph({ label, main, placed, edges, layout }: GraphProps) {
  const nodes = placed.map(
    ({ object, x, y }): Card => ({
      id: object.id,
      type: 'card',
      position: { x, y },
      ...CARD,
      data: { object, isMain: object.id === main },
    }),
  );
  const isLarge = (['x', 'y'] as const).some((axis) => {
    const places = placed.map((each) => each[axis]);
    return Math.max(...places) - Math.min(...places) > VISIBLE_AREA[axis];
  });
  return (
    <figure className={`box graph ${layout}`} aria-label={label}>
      <ReactFlow
        key={nodes.length}
        defaultNodes={nodes}
        defaultEdges={edges}
        nodeTypes={NODE_TYPES}
        nodeOrigin={[0.5, 0.5]}
        nodesConnectable={false}
        nodesFocusable={false}
        edgesFocusable={false}
        deleteKeyCode={null}
        minZoom={0.1}
        fitView
        fitViewOptions={{ maxZoom: 1, minZoom: LEGIBLE_ZOOM, padding: 0.08, ...(isLarge && { nodes: [{ id: main }] }) }}
      >
        <Background />
        <Controls showInteractive={false} />
      </ReactFlow>
    </figure>
  );
}
