function dump()
    % Writes each point as six doubles: its kind, degree, x, y, z and weight.
    file = fopen('rows.bin', 'w');
    for is_rule = 0:1
        for degree = -1:200
            try
                if is_rule
                    [points, weights] = tdesign_rule(degree);
                else
                    points = tdesign_design(degree);
                    weights = zeros(size(points, 1), 1);
                end
                labels = repmat([is_rule, degree], numel(weights), 1);
                fwrite(file, [labels, points, weights].', 'double');
            catch failure
                assert(strcmp(failure.identifier, 'tdesign:degree'));
            end
        end
    end
    fclose(file);
    % This one is an error.
    tdesign_rule(500);
end
