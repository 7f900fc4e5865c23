import { useQuery } from '@tanstack/react-query';
import { question } from '../../app/api.ts';
import { useTitle } from '../../app/urls.ts';
import { Pages, usePage } from '../../parts/widgets/paging.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';
import { Table } from '../../parts/widgets/table.tsx';
import { momentOf } from '../../parts/widgets/time.tsx';

export function Audit() {
  useTitle('Audit trail');
  // No event tells of a new entry, so each visit asks again.
  const answer = useQuery({ ...question('listAudit', { page: usePage() }), staleTime: 0 });
  return (
    <>
      <h1>Audit trail</h1>
      <Loaded answer={answer}>
        {({ entries, more }) => (
          <>
            {entries.length === 0 ? (
              <Empty title="There are no more entries" />
            ) : (
              <Table label="Audit trail" columns={['When', 'Who', 'From', 'What', 'Detail']}>
                {entries.map(({ time, user, address, action, detail }) => (
                  <tr key={`${time} ${action} ${detail}`}>
                    <td className="short">{momentOf(time)}</td>
                    <td className="short">{user}</td>
                    <td className="short">{address}</td>
                    <td className="short">{action}</td>
                    <td>{detail}</td>
                  </tr>
                ))}
              </Table>
            )}
            <Pages more={more} />
          </>
        )}
      </Loaded>
    </>
  );
}
