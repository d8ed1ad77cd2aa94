% Writes each rotation as four doubles: its Euler angles and its weight.
file = fopen('rows.bin', 'w');
for degree = -1:200
    try
        [angles, weights] = tdesign_rotations(degree);
        fwrite(file, [angles, weights].', 'double');
    catch failure
        assert(strcmp(failure.identifier, 'tdesign:degree'));
    end
end
fclose(file);
