import { useQuery } from '@tanstack/react-query';
import { queryFor } from '../../app/api.ts';
import { useTitle } from '../../app/urls.ts';
import { Table } from '../../parts/widgets/lists.tsx';
import { Paged, usePage } from '../../parts/widgets/paging.tsx';
import { Empty } from '../../parts/widgets/states.tsx';
import { momentOf } from '../../parts/widgets/time.tsx';

export function Audit() {
  useTitle('Audit trail');
  // No event reports a new entry, so each visit refetches.
  const answer = useQuery({ ...queryFor('listAudit', { page: usePage() }), staleTime: 0 });
  return (
    <>
      <h1>Audit trail</h1>
      <Paged answer={answer}>
        {({ entries }) => (
          <Table
            label="Audit trail"
            columns={['When', 'Who', 'From', 'What', 'Detail']}
            of={entries}
            empty={<Empty title="There are no more entries" />}
          >
            {({ time, user, address, action, detail }) => (
              <tr key={`${time} ${action} ${detail}`}>
                <td className="short">{momentOf(time)}</td>
                <td className="short">{user}</td>
                <td className="short">{address}</td>
                <td className="short">{action}</td>
                <td>{detail}</td>
              </tr>
            )}
          </Table>
        )}
      </Paged>
    </>
  );
}
